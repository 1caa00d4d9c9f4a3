"""Several fires and one fleet: which unit goes to which fire."""
