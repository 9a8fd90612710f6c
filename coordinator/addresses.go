package coordinator

import (
	"net"
	"strconv"
	"strings"
)

// addresses returns the ways to a listener, the likeliest first: those that the
// user gave, or its own address, or every address of the host. A cluster's nodes
// often reach only one of several networks, and cannot always resolve names.
func addresses(listener *net.TCPAddr, advertised []string, host string, interfaces []net.Addr) (all []string) {
	add := func(host string) { all = append(all, net.JoinHostPort(host, strconv.Itoa(listener.Port))) }
	for _, address := range advertised {
		if _, _, err := net.SplitHostPort(address); err == nil {
			all = append(all, address)
		} else {
			add(strings.Trim(address, "[]"))
		}
	}
	if len(all) > 0 {
		return all
	}
	if !listener.IP.IsUnspecified() {
		return []string{listener.String()}
	}
	for _, address := range interfaces {
		if n, ok := address.(*net.IPNet); ok && n.IP.IsGlobalUnicast() {
			add(n.IP.String())
		}
	}
	if host != "" {
		add(host)
	}
	add("127.0.0.1")
	return all
}
