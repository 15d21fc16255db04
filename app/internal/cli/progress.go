package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
)

// progressBar returns a function that draws a bar on standard error, and one that wipes it off.
// The bar shows only on a terminal, and only once the work has proved slow. draw is safe for
// concurrent use; call wipe after the last draw.
func progressBar(cmd *cobra.Command, label string) (draw func(fraction float64), wipe func()) {
	const (
		width    = 30
		interval = 200 * time.Millisecond
	)
	out := cmd.ErrOrStderr()
	onTerminal := isTerminal(out)
	var (
		lock  sync.Mutex
		last  = time.Now()
		drawn bool
	)
	draw = func(fraction float64) {
		lock.Lock()
		defer lock.Unlock()
		if !onTerminal || time.Since(last) <= interval {
			return
		}
		last = time.Now()
		drawn = true
		bar := strings.Repeat("#", max(0, min(width, int(fraction*width))))
		fmt.Fprintf(out, "\r%s [%-*s] %3.0f %%", label, width, bar, 100*fraction)
	}
	wipe = func() {
		if drawn {
			fmt.Fprintf(out, "\r%*s\r", len(label)+width+len(" [] 100 %"), "")
		}
	}
	return draw, wipe
}

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	if !isFile {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
