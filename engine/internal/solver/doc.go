// Package solver makes the switches of a model, in the order of its rules, and
// looks at an offer only when it could matter.
//
// # Glossary
//
//   - An offer is a supplier, with the length of a path from it to an agent. It is
//     gainful if the agent would pay less for it than it pays now.
//   - A rival is what an offer is compared with, and the slack is how much more
//     the offer costs.
//   - A watch answers for some offers. A review looks at them afresh, and leaves each
//     either with a bid or asleep.
//   - A bid is an offer that waits in the queue to be acted on, cheapest first.
//   - A sleeping offer has an alarm and triggers that wake its watch for a review.
//   - A rule says which offers reach an agent: localRule or globalRule.
//   - A ceiling is a production that a cluster is not expected to pass soon.
//   - An offer is close unless priceBounds rule it out.
//   - A front is a watch on close offers that have one rival and keep their order. Any
//     other watch is on some offers to one agent.
//   - A runner-up is an offer that a node holds and passes on to its neighbours
//     under the global rule, although it buys elsewhere.
//
// # What keeps the work for each switch small
//
//   - watches.go: a hub's links are reviewed in groups, each by itself.
//   - pricebounds.go, ceilings.go: most offers need no trigger. The local rule's ceiling is
//     about four times a cluster's production. The global rule gives small clusters one
//     ceiling, and large ones none.
//   - local_fronts.go: offers that keep their order sleep together.
//   - local_switch.go: while switches all go to one supplier, no other offer gets cheaper, so
//     the reviews of those who join it wait. By then most are deep inside the cluster.
//   - jump.go: after a jump, a supplier makes its offers only when no bid is cheaper.
//   - probes.go: "behind for every demand" takes one comparison for a linear price or narrow
//     steps, and two for a curve or unequal slopes. Any other price takes one for each large
//     buyer, and one for all the rest.
//   - Package queue sorts only what is due soon. In package exact, Tangent sets the triggers
//     of curved prices, and TwoWayPaths finds the paths after an edit.
//
// # What holds between two switches
//
//  1. Each cluster's production and price agree with the agents' purchases, and the
//     queue of bids is in order at those prices.
//  2. Each offer that reaches an agent has a bid of its watch's present version, or
//     sleeps, or is no nearer than another from the same supplier that does.
//  3. A sleeping offer stays behind its rival until its watch wakes.
//
// The third holds because a slack falls in three ways only: p_T moves, the rival's
// cluster shrinks, or the offer's cluster grows. The alarm bounds the first. The
// slack that is left until then is divided between the other two, and a trigger on
// each cluster fires before its share is spent. Waking early is always safe.
//
// The second has two exceptions: see localRule.postponed and jumpFromIsolation. A
// trigger is left out where a cluster cannot change that much, or not without
// outgrowing its ceiling, upon which all its offers are looked at again.
//
// An offer that is not close cannot be gainful. It turns close only if p_T moves, which
// rings the alarm of its agent's watch, or if its supplier's ceiling is raised.
//
// # Why the local rule misses no switch
//
// A close offer that is not gainful lies in a front, which sleeps on behalf of its best
// offer. The others cannot be gainful before that one. An offer stays in its front when
// the neighbour that made it leaves, or when its agent finds a shorter route. Both only
// make it seem better than it is. So every gainful offer has a bid, or a better one from
// the same supplier has. A bid is checked when it comes first, and if it fails, the offer
// that its supplier really makes takes its place.
//
// # Why the global rule misses none
//
// Let k be the best offer to agent i, let it be gainful, and let node j lie on a
// shortest path from k to i. Any supplier r that j holds can reach i by the rest of
// that path. So if i does not buy from r, then k is ahead of r at j for the demand
// of i. If it does, then k at that demand is ahead, at j, of r's present price. An
// offer is therefore outranked at j, and need not be passed on, if it is
//
//   - behind the present price of j's supplier even for the greatest demand; or
//   - behind two suppliers for every demand, since i buys from one at most; or
//   - behind j's supplier for every demand, and behind its present price for the
//     greatest demand in its cluster.
//
// Each of these is a few comparisons that sleep as above, and each stays true if j
// changes its supplier. An offer that is not close is behind j's supplier for any buyer,
// whether it buys there or not. One that is close and not outranked gets a bid to be
// held, priced for the greatest demand, and so ahead of any switch that it could allow.
// Following the path from k to i, each node thus holds k at its shortest distance before
// i's turn comes, and i then has a bid to switch. Holding a needless runner-up only costs
// time, since it is a real offer along a real path.
//
// With one linear price, a node needs one runner-up in a settled state. In a
// cascade it may need two, if both are ahead of its own supplier.
//
// # Why the tolerances suffice
//
// Whether an offer is gainful or outranked, which bid is first and where a threshold
// lies are all decided in integers. Floats settle a sign only beyond
// exact.FloatTolerance, and otherwise only say how long to sleep. There each slack
// gives up that tolerance, which exceeds its own error and the rounding of curved
// prices together, and each alarm moves early by 2⁻⁴⁵ of p_T, or 256 roundings.
//
// Rounding can make a curved price rise with production, by 2 units in 4·10¹⁴ at
// most. Triggers allow for that. The order of bids and the greatest demand do not,
// so two demands that differ in their 14th digit may be taken for equal.
package solver
