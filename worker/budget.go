package worker

import (
	"context"
	"slices"
	"sync"
)

// firstRound is the fewest tasks that must finish after a shortage, before one more may run at a time.
const firstRound = 8

// budget admits tasks in the order in which they come, as far as their estimates fit a worker's memory
// together. A task is always admitted if no other runs. It is safe for concurrent use.
type budget struct {
	full int64 // bytes

	mu sync.Mutex
	// limit is full, or less once tasks that fitted by their estimates have run out of memory together.
	limit int64
	// After awaited more tasks have finished, limit rises by step, which then doubles. So a shortage that
	// has passed is soon forgotten, and one that lasts kills about one task in two rounds of them.
	awaited int
	step    int64

	running []*claim
	waiting []*claim // the first of which does not fit
}

// claim is a task's place in a budget.
type claim struct {
	bytes    int64
	alone    bool // no other task may run beside it
	admitted chan struct{}
}

func newBudget(bytes int64) *budget { return &budget{full: bytes, limit: bytes} }

// acquire waits until a task may run. Unless it fails, the caller must release the claim.
func (b *budget) acquire(ctx context.Context, bytes int64, alone bool) (*claim, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c := &claim{bytes, alone, make(chan struct{})}
	b.change(func() { b.waiting = append(b.waiting, c) })
	select {
	case <-c.admitted:
		return c, nil
	case <-ctx.Done():
		b.release(c)
		return nil, ctx.Err()
	}
}

func (b *budget) release(c *claim) {
	same := func(other *claim) bool { return other == c }
	b.change(func() { b.running, b.waiting = slices.DeleteFunc(b.running, same), slices.DeleteFunc(b.waiting, same) })
}

// lower notes that there was no memory for a running task beside the others. For a while, tasks
// get no more together than those others have. It returns how many they are.
func (b *budget) lower(c *claim) (others int) {
	b.change(func() {
		if others = len(b.running) - 1; others > 0 {
			b.limit, b.awaited, b.step = min(b.limit, b.claimed()-c.bytes), max(others, firstRound), c.bytes
		}
	})
	return others
}

// finished notes that a running task has had enough memory.
func (b *budget) finished() {
	b.change(func() {
		if b.awaited--; b.awaited == 0 && b.limit < b.full {
			b.limit += min(b.step, b.full-b.limit)
			b.awaited, b.step = len(b.running), 2*min(b.step, b.full/2)
		}
	})
}

func (b *budget) lowered() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.limit < b.full
}

// change calls f under the lock, and then admits the tasks that fit.
func (b *budget) change(f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for f(); len(b.waiting) > 0 && b.fits(b.waiting[0]); b.waiting = b.waiting[1:] {
		b.running = append(b.running, b.waiting[0])
		close(b.waiting[0].admitted)
	}
}

func (b *budget) fits(c *claim) bool {
	return len(b.running) == 0 || !c.alone && !b.running[0].alone && b.claimed()+c.bytes <= b.limit
}

func (b *budget) claimed() (bytes int64) {
	for _, c := range b.running {
		bytes += c.bytes
	}
	return bytes
}
