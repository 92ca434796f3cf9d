observers:
  - use: stall
  - use: resources
    trigger: { every_n_calls: 20, on_change: true }
    suggestions: false
  - use: ./untested-changes.mjs
    changes: 3
