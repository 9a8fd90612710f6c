// Package hypercv1 is version 1 of the wire contract between a coordinator and
// its workers.
package hypercv1

const (
	// Protocol is the version that a worker states on joining.
	Protocol = 1
	// MaxMessage is the size in bytes of the largest message.
	MaxMessage = 64 << 20
)
