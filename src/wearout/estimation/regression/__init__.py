"""Life as a function of covariates: designs, their likelihood, and penalised fits in batches."""
