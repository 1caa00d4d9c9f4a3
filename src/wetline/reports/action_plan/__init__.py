"""The action plan: the briefing, then sheets in the manner of ICS 204, 215 and 220, as a PDF."""
