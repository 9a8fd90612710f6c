// Package hypercv1 is the protocol between a coordinator and its workers, which are of one release.
package hypercv1

// MaxMessage is the size in bytes of the largest message.
const MaxMessage = 64 << 20
