"""An allocation in words, as one printed page, and as files."""
