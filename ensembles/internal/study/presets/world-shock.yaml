# A tariff or a closed route for a while in the world, and what does not come back.
# For maps of the clusters: hyperc trace world-shock --a 1 --scenario "tariff on Germany" --states 4.5e-5 -o DIR
network: world
t_s: 5
a: [0, 1]
b: constant
sweep: down
edit_p_t: 4.5e-5 # per kilometre, where three regional clusters coexist; this and the scenarios are our choice
edit_undo: true
scenarios:
  - {scenario: tariff on Germany, change: shift_b, node: DEU, value: 0.05}
  - {scenario: tariff on Jiangsu, change: shift_b, node: CHN-JS, value: 0.05}
  - {scenario: tariff on New York, change: shift_b, node: USA-NY, value: 0.05}
  - {scenario: Spain–Morocco closed, change: remove_edge, node: ESP, other: MAR}
  - {scenario: Egypt cut off, change: isolate_node, node: EGY}
observe: nodes
realizations: 1 # nothing here is random
