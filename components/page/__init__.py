"""What a page is made of: panels, fields, charts and words."""
