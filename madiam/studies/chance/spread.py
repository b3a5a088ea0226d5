from madiam.studies.ensemble.spread import Spread as Spread
