package study

import (
	"embed"
	"strings"
)

//go:embed presets/*.yaml
var presets embed.FS

// Presets returns the names of the built-in studies.
func Presets() []string {
	var names []string
	files, _ := presets.ReadDir("presets")
	for _, f := range files {
		names = append(names, strings.TrimSuffix(f.Name(), ".yaml"))
	}
	return names
}

// Preset returns a built-in study. Its first line is a comment that sums it up.
func Preset(name string) (text []byte, ok bool) {
	text, err := presets.ReadFile("presets/" + name + ".yaml")
	return text, err == nil
}
