"""The one form that starts an incident or edits it."""
