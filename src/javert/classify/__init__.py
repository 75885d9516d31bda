"""Legal rules and L1-logit classifiers of sentences and appeals."""
