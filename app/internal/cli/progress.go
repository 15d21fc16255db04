package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
)

// progressBar returns a function that draws a bar on standard error, if that is
// a terminal and the work is slow, and one that wipes the bar off.
func progressBar(cmd *cobra.Command, label string) (draw func(fraction float64), wipe func()) {
	const width, interval = 30, 200 * time.Millisecond
	terminal := false
	if file, ok := cmd.ErrOrStderr().(*os.File); ok {
		info, err := file.Stat()
		terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	var (
		lock  sync.Mutex
		last  = time.Now()
		drawn bool
	)
	draw = func(fraction float64) {
		lock.Lock()
		defer lock.Unlock()
		if terminal && time.Since(last) > interval {
			last, drawn = time.Now(), true
			fmt.Fprintf(cmd.ErrOrStderr(), "\r%s [%-*s] %3.0f %%", label, width, strings.Repeat("#", max(0, min(width, int(fraction*width)))), 100*fraction)
		}
	}
	return draw, func() {
		if drawn {
			fmt.Fprintf(cmd.ErrOrStderr(), "\r%*s\r", len(label)+width+9, "")
		}
	}
}
