package study

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// setting describes the key of one field of Settings. The key's flag, help, default, checks
// and stored form follow from it, and so does whether it is part of the points' IDs.
type setting struct {
	name, help string
	topic      string // its heading in help
	fallback   string // its default, or empty
	kind       settingKind
	parse      func(*Settings, *entry) error
	unset      func(*Settings)        // marks a key without a default as not given; it may be nil
	yaml       func(*Settings) string // empty if it has no value
	path       func(*Settings) *string
	// needs names the keys of which one must be given for this one to matter.
	needs []string
	// check refuses a key that is given and does not go with the others. It may be nil.
	check func(s *Spec, key string) error
	// extend refuses a change of a counted key that would drop results. It may be nil.
	extend func(was, is *Settings) error
}

type settingKind uint8

const (
	recorded settingKind = iota // a change would change the records
	toggle                      // the same, for a flag that needs no value
	counted                     // it says how many records there are, or how they are shown
)

// notGiven is the value of a count that has no default and is not given.
const notGiven = -1

func (s setting) with(keys []string) setting { s.needs = keys; return s }
func (s setting) or(fallback string) setting { s.fallback = fallback; return s }
func (s setting) counted() setting           { s.kind = counted; return s }

func (s setting) checkedBy(check func(s *Spec, key string) error) setting {
	s.check = check
	return s
}

func (s setting) extendedBy(extend func(was, is *Settings) error) setting {
	s.extend = extend
	return s
}

// storedIfChanged leaves a key out of a stored study at its default. Every new key with a
// default needs that, so that studies which do not set it keep their text.
func (s setting) storedIfChanged() setting {
	always := s.yaml
	s.yaml = func(values *Settings) string {
		if text := always(values); text != s.fallback {
			return text
		}
		return ""
	}
	return s
}

func text(name, help string, field func(*Settings) *string) setting {
	return setting{
		name: name, help: help,
		parse: func(s *Settings, e *entry) error {
			if *field(s) = e.scalar; e.scalar == "" {
				return errors.New("must be one value that is not empty")
			}
			return nil
		},
		yaml: func(s *Settings) string { return quote(*field(s)) },
	}
}

func quote(text string) string {
	if text == "" {
		return ""
	}
	return strconv.Quote(text)
}

func file(name, help string, field func(*Settings) *string) setting {
	s := text(name, help, field)
	s.path = field
	return s
}

func flag(name, help, fallback string, field func(*Settings) *bool) setting {
	return setting{
		name: name, help: help, fallback: fallback, kind: toggle,
		parse: func(s *Settings, e *entry) error {
			words := []string{"false", "true", "no", "yes", "off", "on", "0", "1"}
			i := slices.Index(words, strings.ToLower(e.scalar))
			if *field(s) = i%2 == 1; i < 0 {
				return unknownValue(e.scalar, words[:2])
			}
			return nil
		},
		yaml: func(s *Settings) string { return strconv.FormatBool(*field(s)) },
	}
}

func number(name, help, fallback string, least, most float64, field func(*Settings) *float64) setting {
	return setting{
		name: name, help: help, fallback: fallback,
		parse: func(s *Settings, e *entry) (err error) {
			*field(s), err = parseOne(&model.Param{Type: model.Real, Min: least, Max: most}, e)
			return err
		},
		unset: func(s *Settings) { *field(s) = math.NaN() },
		yaml: func(s *Settings) string {
			if math.IsNaN(*field(s)) {
				return ""
			}
			return model.Number(*field(s))
		},
	}
}

func count(name, help, fallback string, least, most int, field func(*Settings) *int) setting {
	return setting{
		name: name, help: help, fallback: fallback,
		parse: func(s *Settings, e *entry) error {
			x, err := parseOne(&model.Param{Type: model.Whole, Min: float64(least), Max: float64(most)}, e)
			*field(s) = int(x)
			return err
		},
		unset: func(s *Settings) { *field(s) = notGiven },
		yaml: func(s *Settings) string {
			if *field(s) == notGiven {
				return ""
			}
			return strconv.Itoa(*field(s))
		},
	}
}

func parseOne(p *model.Param, e *entry) (float64, error) {
	if len(e.items) != 1 || len(e.items[0].args) > 0 {
		return 0, errors.New("takes one number, and cannot be scanned")
	}
	return parseValue(p, e.items[0].text)
}
