"""Experimental variograms as a study of their own."""
