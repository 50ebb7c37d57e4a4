"""The paper's model: a Normal-Inverse-Gamma regression in each regime, with the candidate changes pruned."""
