package coordinator

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
)

const maxShards = 1_000_000

// Shard is one of Count parts of a study, from 0. The zero Shard is the whole.
//
// Realization r of point p belongs to shard (r + p) mod Count. So every shard
// has its share of every point, the dear ones too.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// ParseShard reads "I/N", or "" for the whole.
func ParseShard(text string) (Shard, error) {
	if text == "" {
		return Shard{}, nil
	}
	before, after, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(before)
	count, badCount := strconv.Atoi(after)
	if badIndex != nil || badCount != nil || index < 0 || index >= count || count > maxShards {
		return Shard{}, folder.Refusef("--shard: expected I/N with I from 0 to N − 1 and N at most %d, such as 0/8, not %q", maxShards, text)
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

func (s Shard) stride() int { return max(s.Count, 1) }

// realization returns the one that is the shard's given slot at a point.
func (s Shard) realization(point, slot int) int {
	return (s.Index+s.stride()-point%s.stride())%s.stride() + slot*s.stride()
}

// slot is the inverse of realization.
func (s Shard) slot(point, realization int) (slot int, ours bool) {
	return realization / s.stride(), (realization+point)%s.stride() == s.Index
}

// share returns how many of a point's first count realizations are the shard's.
func (s Shard) share(point, count int) int {
	return (count - s.realization(point, 0) + s.stride() - 1) / s.stride()
}
