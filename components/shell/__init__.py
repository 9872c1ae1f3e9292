"""The frame around the views: header, sidebar and notices."""
