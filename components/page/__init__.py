"""What every view is made of, and the frame around the views."""
