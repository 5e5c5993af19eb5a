package report

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"
)

// reading is what testdata/reader.html saw of a page.
type reading struct {
	Error                                          string
	Heading, Summary, Convergence, Notice, Command string
	Plotted, Scripts, Intruders                    int
	Trails                                         []string
	Spots                                          []seenSpot
	Narrowed                                       []seenRow
}

type seenSpot struct {
	Trail           []string
	Picker, LeftOut int
	Tables          []seenTable
	Outcomes        []seenOutcome
}

type seenOutcome struct {
	Name, Reach, Value string
	Frequencies        []string
}

type seenTable struct {
	Player  int
	Summary string
	Tiles   []struct{ Action, Frequency string }
	Cells   []seenCell
	Rows    []seenRow
}

type seenCell struct {
	Name, Height string
	Place        int
	Stripes      []string
	Rows         []seenRow
}

type seenRow struct {
	Name, After, Reach, Fraction, Value string
	Options                             []struct{ Action, Probability, Value string }
}

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("skipped: there is no chromium on PATH")
	return ""
}

// browse serves pages on the loopback interface, and has Chromium click through them.
func browse(t *testing.T, chromium string, pages map[string]string) (readings map[string]reading) {
	t.Helper()
	posted, query := make(chan []byte, 1), url.Values{}
	mux := http.NewServeMux()
	mux.Handle("GET /reader.html", http.FileServer(http.Dir("testdata")))
	mux.HandleFunc("POST /readings", func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		posted <- body
	})
	for name, page := range pages {
		query.Add("page", name)
		mux.HandleFunc("GET /pages/"+name, func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, page) })
	}
	server := httptest.NewServer(mux)
	defer server.Close()

	ctx, stop := context.WithTimeout(t.Context(), 3*time.Minute)
	defer stop()
	var log strings.Builder
	browser := chromiumCommand(ctx, t, chromium, server.URL+"/reader.html?"+query.Encode())
	browser.Stderr = &log
	exited := make(chan error)
	go func() { exited <- browser.Run() }()
	select {
	case err := <-exited:
		t.Fatalf("Chromium ended before it had read the pages: %v\n%s", err, &log)
	case body := <-posted:
		stop()
		<-exited
		if err := json.Unmarshal(body, &readings); err != nil {
			t.Fatal(err)
		}
	}
	return readings
}

func chromiumCommand(ctx context.Context, t *testing.T, chromium, address string) *exec.Cmd {
	// Not t.TempDir, which fails the test if one of the browser's children is still writing there.
	profile, err := os.MkdirTemp("", "efgc-chromium")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(profile) })
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + profile, "--enable-logging=stderr",
		// The reader changes the address far faster than a person could.
		"--disable-ipc-flooding-protection",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	browser := exec.CommandContext(ctx, chromium, append(args, address)...)
	browser.WaitDelay = 5 * time.Second
	if runtime.GOOS != "windows" {
		browser.Cancel = func() error { return browser.Process.Signal(os.Interrupt) }
	}
	return browser
}
