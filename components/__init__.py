"""The web app: links, pages, figures, words and routes. All numbers come from `model`."""
