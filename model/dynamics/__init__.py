"""What every analysis needs: runs, equilibria, thresholds, cycles and the long run."""
