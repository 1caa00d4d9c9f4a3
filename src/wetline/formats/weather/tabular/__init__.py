"""Weather in rows: station records, exports of services, and spot forecasts."""
