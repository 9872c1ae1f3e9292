"""What the four papers print, claim by claim, beside what is computed now."""
