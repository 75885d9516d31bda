"""From scraper layouts to canonical tables, case filters, parties and covariates."""
