package netfile

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
)

// Digest returns a checksum of all in a network that results depend on. It must
// never change.
func Digest(net *Network) [sha256.Size]byte {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	fmt.Fprintln(w, len(net.IDs), len(net.Edges))
	for _, id := range net.IDs {
		_, _ = io.WriteString(w, id+"\x00") // a hash takes everything
	}
	for _, e := range net.Edges {
		_, _ = w.Write(binary.LittleEndian.AppendUint64(w.AvailableBuffer(), uint64(e[0])<<32|uint64(e[1])))
	}
	for _, values := range [][]float64{net.Lengths, net.B, net.Demand, net.Slope, net.X, net.Y} {
		fmt.Fprintln(w, len(values))
		_ = binary.Write(w, binary.LittleEndian, values)
	}
	_ = w.Flush()
	return [sha256.Size]byte(hash.Sum(nil))
}
