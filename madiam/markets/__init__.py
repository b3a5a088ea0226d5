"""Energy under carbon pricing: the power market, CarbonWorld and industrial emissions."""
