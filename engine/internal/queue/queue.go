// Package queue holds the solver's three queues:
//
//   - [Alarms] wake a watch at some p_T.
//   - [Triggers] wake a watch when a cluster's production reaches a limit.
//   - [Bids] yield the cheapest of the offers that wait to be acted on.
//
// A watch is an index into the state's Agents. No entry is ever looked up to be
// taken out. It turns stale when its watch gets another Alarm or Version, and is
// dropped when it is next seen, or with many others when their memory is full.
//
// No queue holds a pointer for each entry, and each reuses its memory.
package queue

// crowded reports whether a slice of entries is full, and so large that its stale
// ones should go before it grows.
func crowded[T any](entries []T) bool { return len(entries) == cap(entries) && len(entries) >= 1<<12 }
