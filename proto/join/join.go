// Package join is join.json, the file that tells workers where a coordinator is
// and lets the two trust each other.
//
// Both ends derive two Ed25519 keys from the file's secret, one for each role,
// and accept in TLS 1.3 only the other role's key. So there is no authority to
// set up, and a connection from a stranger ends in the handshake.
package join

import (
	"crypto/ed25519"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"time"
)

const (
	formatVersion = 2 // in version 1, a finished run kept its addresses and its secret
	secretSize    = 32

	coordinator = "coordinator.hyperc.invalid"
	worker      = "worker.hyperc.invalid"
)

// File is the content of join.json. Whoever has it can join the run. Once that is finished, the file says
// only so.
type File struct {
	FormatVersion int      `json:"format_version"`
	Addresses     []string `json:"addresses,omitempty"` // host:port, to be tried in order
	Secret        []byte   `json:"secret,omitempty"`
	Finished      bool     `json:"finished"`
}

// New returns a file with a new secret.
func New(addresses ...string) *File {
	f := &File{FormatVersion: formatVersion, Addresses: addresses, Secret: make([]byte, secretSize)}
	_, _ = rand.Read(f.Secret) // it never fails
	return f
}

// Finished returns the file of a run that needs no more workers.
func Finished() *File { return &File{FormatVersion: formatVersion, Finished: true} }

// Read reads a file. Its errors never quote the content.
func Read(path string) (*File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	f := new(File)
	err = json.Unmarshal(data, f)
	switch {
	case f.FormatVersion > formatVersion:
		return nil, fmt.Errorf("%s has format version %d and this hyperc reads up to %d", path, f.FormatVersion, formatVersion)
	case err == nil && f.FormatVersion > 1 && f.Finished:
	case err != nil || len(f.Addresses) == 0:
		return nil, fmt.Errorf("%s is not a join.json of hyperc", path)
	case len(f.Secret) != secretSize:
		return nil, fmt.Errorf("%s holds no valid credentials", path)
	}
	return f, nil
}

// JSON returns the file's content.
func (f *File) JSON() []byte {
	data, _ := json.MarshalIndent(f, "", "  ") // these types cannot fail
	return append(data, '\n')
}

// CoordinatorTLS returns the configuration that admits only this run's workers.
func (f *File) CoordinatorTLS() (*tls.Config, error) { return f.config(coordinator, worker) }

// WorkerTLS returns the configuration that trusts only this run's coordinator.
func (f *File) WorkerTLS() (*tls.Config, error) { return f.config(worker, coordinator) }

func (f *File) config(role, peer string) (*tls.Config, error) {
	own, err := f.certificate(role)
	if err != nil {
		return nil, err
	}
	other, err := f.certificate(peer)
	if err != nil {
		return nil, err
	}
	trusted := x509.NewCertPool()
	trusted.AddCert(other.Leaf)
	return &tls.Config{
		MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{own}, ServerName: coordinator,
		RootCAs: trusted, ClientCAs: trusted, ClientAuth: tls.RequireAndVerifyClientCert,
	}, nil
}

// certificate returns the same bytes at both ends, whatever their clocks say.
func (f *File) certificate(role string) (c tls.Certificate, err error) {
	seed, err := hkdf.Key(sha256.New, f.Secret, nil, role, ed25519.SeedSize)
	if err != nil {
		return c, err
	}
	key := ed25519.NewKeyFromSeed(seed)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), Subject: pkix.Name{CommonName: role}, DNSNames: []string{role},
		NotBefore: time.Unix(0, 0), NotAfter: time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC),
		KeyUsage: x509.KeyUsageDigitalSignature | x509.KeyUsageCertSign, IsCA: true, BasicConstraintsValid: true,
		SubjectKeyId: []byte(role),
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return c, err
	}
	leaf, err := x509.ParseCertificate(der)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}, err
}
