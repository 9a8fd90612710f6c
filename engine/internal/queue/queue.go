// Package queue holds the solver's queues:
//
//   - [Alarms] wake a watch at some p_T.
//   - [Triggers] wake a watch when a cluster's production reaches a limit.
//   - [Bids] yield the cheapest of the offers that wait to be acted on.
//   - [Fronts] yield the best of the offers that sleep together.
//
// A watch is an index into [Watches]. No entry is ever looked up to be taken out.
// It turns stale when its watch gets another Alarm or Version, and is dropped when
// it is next seen or, except in a front, with many others when their memory is full.
//
// No queue holds a pointer for each entry, and each reuses its memory.
package queue

import "github.com/hyperc/hyperc/engine/internal/reuse"

// Watch says which entries of the queues are live for one watch.
type Watch struct {
	Version uint32 // triggers, bids and offers of another version are stale
	Alarm   Tick   // alarms at another tick are stale
}

// Watches is shared by all queues. They hold a pointer to it, since Fronts adds watches.
type Watches []Watch

// Reset leaves n watches without alarms. All queues must be reset too.
func (w *Watches) Reset(n int) {
	*w = reuse.Empty(*w, 3*n)[:n]
	for i := range *w {
		(*w)[i] = Watch{Alarm: Never}
	}
}
