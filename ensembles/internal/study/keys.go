package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// Key describes a study key for flags and help.
type Key struct {
	Name, Help, Default string
	Toggle              bool // its flag needs no value
	Choices             []string
	Topic               string // the heading under which help lists it
}

// The topics of the keys.
const (
	commonTopic   = "Keys that most studies need"
	modelTopic    = "More of the model"
	samplingTopic = "Points and realizations"
	recordedTopic = "What is recorded"
	protocolTopic = "Scenarios, edits and protocols"
	networkTopic  = "Your own networks"
	readingTopic  = "How their files are read"
)

// topics is the order in which help lists them.
var topics = []string{commonTopic, modelTopic, samplingTopic, recordedTopic, protocolTopic, networkTopic, readingTopic}

// under gives settings their topic.
func under(topic string, keys ...setting) []setting {
	for i := range keys {
		keys[i].topic = topic
	}
	return keys
}

func topicOf(p *model.Param) string {
	switch p.Name {
	case "network", "n", "q_rew", "a", "sweep":
		return commonTopic
	case "edit_p_t", "edit_sweep", "remove_fraction":
		return protocolTopic
	}
	return modelTopic
}

// Keys lists the study keys, topic by topic.
func Keys() []Key {
	inUse.Store(true)
	var keys []Key
	for _, p := range model.Params {
		key := Key{Name: p.Name, Help: p.Help, Topic: topicOf(p)}
		if !p.Optional() {
			key.Default = p.Text(p.Default)
		}
		if p.Owner != nil {
			key.Help += " (" + strings.Join(p.Users(), ", ") + ")"
		}
		for _, o := range p.Options {
			key.Help, key.Choices = key.Help+fmt.Sprintf("\n  %s: %s", o.Name, o.Help), append(key.Choices, o.Name)
		}
		keys = append(keys, key)
	}
	for _, s := range settings {
		key := Key{Name: s.name, Help: s.help, Default: s.fallback, Toggle: s.kind == toggle, Topic: s.topic}
		if s.name == "observe" {
			key = withGroups(key)
		}
		if s.help != "" {
			keys = append(keys, key)
		}
	}
	slices.SortStableFunc(keys, func(a, b Key) int {
		return cmp.Compare(slices.Index(topics, a.Topic), slices.Index(topics, b.Topic))
	})
	return keys
}
