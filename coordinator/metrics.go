package coordinator

import (
	"io"
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// metricsHandler serves counts for Prometheus, and a health check for probes
// that cannot use TLS. It tells nothing of the study.
func metricsHandler(snapshot func() *folder.Manifest) http.Handler {
	registry := prometheus.NewRegistry()
	gauge := func(name, help string, value func(*folder.Manifest) float64) {
		registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "hyperc_" + name, Help: help}, func() float64 { return value(snapshot()) }))
	}
	gauge("realizations_wanted", "Realizations that the run needs.", func(m *folder.Manifest) float64 { return float64(m.Total) })
	gauge("realizations_done", "Realizations whose results are on disk.", func(m *folder.Manifest) float64 { return float64(m.Done) })
	gauge("realizations_failed", "Realizations set aside.", func(m *folder.Manifest) float64 { return float64(m.Failed) })
	gauge("workers", "Workers connected.", func(m *folder.Manifest) float64 { return float64(len(m.Workers)) })
	gauge("cores", "Cores of those workers.", func(m *folder.Manifest) float64 { return float64(m.Cores()) })
	gauge("busy_seconds", "Core-seconds spent on realizations.", func(m *folder.Manifest) float64 { return m.CoreSeconds })
	gauge("remaining_seconds", "Estimated time left.", func(m *folder.Manifest) float64 { return m.SecondsLeft })

	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		snapshot() // hangs if the run does
		_, _ = io.WriteString(w, "ok\n")
	})
	return mux
}
