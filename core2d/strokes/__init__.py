"""Raw ink and its readers."""
