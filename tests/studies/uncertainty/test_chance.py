"""The toy's warming is (target + a^2 ...) less the policy, so the policy for a chance is a quantile in closed form."""
