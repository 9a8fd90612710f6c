package study

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// Part is a network, a price form or a statistic that another program has added.
type Part struct {
	Key, Name string // the key that chooses it, and its value there
	Version   int
}

// String returns the part as studies and workers name it, such as network/ring@2.
func (p Part) String() string { return fmt.Sprintf("%s/%s@%d", p.Key, p.Name, p.Version) }

var (
	added []Part
	// inUse is set once the keys have been listed. Nothing can be added after that.
	inUse atomic.Bool

	optionName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)
	columnName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
)

// Added lists the parts that this program has added.
func Added() []Part { return added }

// AddNetwork makes a network a value of the key network.
func AddNetwork(n parts.Network) error {
	return addOption(Part{model.Network.Name, n.Name, n.Version}, n.Params, func() error { return model.AddNetwork(n) })
}

// AddPrice makes a price form a value of the key price.
func AddPrice(p parts.Price) error {
	return addOption(Part{model.Price.Name, p.Name, p.Version}, p.Params, func() error { return model.AddPrice(p) })
}

// AddStatistic makes a statistic a value of the key observe.
func AddStatistic(s parts.Statistic) error {
	return add(Part{"observe", s.Name, s.Version}, func() error {
		if (s.Of == nil) == (s.Watch == nil) {
			return errors.New("it needs one of the functions Of and Watch")
		}
		if err := checkColumnName(s.Name); err != nil {
			return err
		}
		observable = append(observable, record.Group{Name: s.Name, Help: s.Help, Statistics: []parts.Statistic{s}})
		slices.SortFunc(observable[len(record.Groups):], func(a, b record.Group) int { return strings.Compare(a.Name, b.Name) })
		return nil
	})
}

func addOption(part Part, params []*parts.Param, enter func() error) error {
	return add(part, func() error {
		if !optionName.MatchString(part.Name) {
			return errors.New("its name must consist of lower-case letters, digits and hyphens")
		}
		for _, p := range params {
			shared := slices.ContainsFunc(model.Params, func(q *model.Param) bool { return q.Name == p.Name })
			if err := checkColumnName(p.Name); err != nil && !shared {
				return err
			}
		}
		return enter()
	})
}

func add(part Part, enter func() error) error {
	err := errors.New("parts must be added before any study is read")
	if !inUse.Load() {
		err = enter()
	}
	if err != nil {
		return fmt.Errorf("cannot add %q to %s: %w", part.Name, part.Key, err)
	}
	added = append(added, part)
	return nil
}

func checkColumnName(name string) error {
	switch {
	case !columnName.MatchString(name):
		return fmt.Errorf("the name %q must consist of lower-case letters, digits and underscores", name)
	case isTaken(name) || name == "all" || name == "none":
		return fmt.Errorf("the name %s is that of a key or a column", name)
	}
	return nil
}

// checkParts refuses a stored study that was made with parts that this program lacks.
func checkParts(e *entry) error {
	for _, it := range e.items {
		if slices.ContainsFunc(added, func(p Part) bool { return p.String() == it.text }) {
			continue
		}
		name, _, _ := strings.Cut(it.text, "@")
		if i := slices.IndexFunc(added, func(p Part) bool { return p.Key+"/"+p.Name == name }); i >= 0 {
			return fmt.Errorf("the study was made with %s, and this program has %s; use the program that made it, "+
				"or compute a copy of the study without this line into a new folder", it.text, added[i])
		}
		return fmt.Errorf("the study needs %s, which this program lacks; use the program that made it", it.text)
	}
	return nil
}

// partsAt returns the added parts that a point uses, in the order of their names.
func (s *Study) partsAt(p *Point) []Part {
	used := slices.DeleteFunc(slices.Clone(added), func(part Part) bool {
		switch part.Key {
		case model.Network.Name:
			return !p.Values.Is(model.Network, part.Name)
		case model.Price.Name:
			return !p.Values.Is(model.Price, part.Name)
		}
		return !slices.ContainsFunc(s.Observed, func(statistic parts.Statistic) bool { return statistic.Name == part.Name })
	})
	slices.SortFunc(used, compareParts)
	return used
}

func compareParts(a, b Part) int { return strings.Compare(a.String(), b.String()) }

// sequence returns items as a YAML list, or nothing if there are none.
func sequence[T any](items []T, text func(T) string) string {
	if len(items) == 0 {
		return ""
	}
	var texts []string
	for _, it := range items {
		texts = append(texts, text(it))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
