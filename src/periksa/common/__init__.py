"""What every package needs: problems and their places, files, units, numbers and worker processes."""
