//go:build linux && cgo

package app

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/figure"
)

// A screen is the live pixels of a desktop, four bytes each, row by row.
type screen struct {
	pixels []byte
	rowLen int
}

// screen maps the file in which Xvfb keeps its pixels, after a header.
func (d *desktop) screen() screen {
	d.tb.Helper()
	file, err := os.Open(filepath.Join(d.dir, "Xvfb_screen0"))
	d.must(err)
	defer file.Close()
	info, err := file.Stat()
	d.must(err)
	all, err := syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_SHARED)
	d.must(err)
	d.tb.Cleanup(func() { d.must(syscall.Munmap(all)) })
	return screen{all[len(all)-4*d.width*d.height:], 4 * d.width}
}

// sample appends every 16th row of the panes, which leaves out the bars above and below them.
func (s screen) sample(dst []byte) []byte {
	for rows, y := len(s.pixels)/s.rowLen, 120; y < rows-120; y += 16 {
		dst = append(dst, s.pixels[y*s.rowLen:][:s.rowLen]...)
	}
	return dst
}

// watch looks at the screen every so often until something holds of its sample.
func (d *desktop) watch(s screen, what string, every time.Duration, holds func(sample []byte) bool) {
	d.tb.Helper()
	var sample []byte
	d.awaitEvery(every, what, func() bool {
		sample = s.sample(sample[:0])
		return holds(sample)
	})
}

// openToSpectrogram starts the viewer, and returns when the screen shows a good
// part of the colour map: the last thing to be drawn.
func (d *desktop) openToSpectrogram(s screen, path string) {
	d.tb.Helper()
	inMap := map[uint32]bool{}
	for _, c := range figure.ColourMap() {
		n := color.NRGBAModel.Convert(c).(color.NRGBA)
		inMap[uint32(n.R)<<16|uint32(n.G)<<8|uint32(n.B)] = true
	}
	shows := func(sample []byte) bool {
		seen, last := map[uint32]bool{}, uint32(0)
		for i := 0; i < len(sample); i += 16 {
			if pixel := binary.LittleEndian.Uint32(sample[i:]) & 0xffffff; pixel != last {
				if last = pixel; inMap[pixel] {
					seen[pixel] = true
				}
			}
		}
		return len(seen) >= 20
	}
	d.watch(s, "an empty screen", time.Millisecond, func(sample []byte) bool { return !shows(sample) })
	d.viewer = d.command("roscope", path)
	d.must(d.viewer.Start())
	d.watch(s, "the spectrogram", 5*time.Millisecond, shows)
}

// BenchmarkStart times the viewer from its start to the analysed picture of an hour.
func BenchmarkStart(b *testing.B) {
	d := newDesktop(b, 1280, 720)
	path, screen := d.hourOf("automated"), d.screen()
	var times []float64
	start := func() {
		began := time.Now()
		d.openToSpectrogram(screen, path)
		times = append(times, msSince(began))
		d.kill()
	}
	start() // OpenGL has yet to compile its shaders
	for b.Loop() {
		start()
	}
	b.ReportMetric(median(times[1:]), "ms")
	b.ReportMetric(times[0], "first-ever-ms")
}

// BenchmarkKey times Page Down and Page Up until pixels change: in the viewer,
// in EDFbrowser with the same hour and page length, and in a blank Fyne window.
func BenchmarkKey(b *testing.B) {
	for _, size := range [][2]int{{1280, 720}, {1920, 1080}} {
		for _, program := range []string{"roscope", "EDFbrowser", "blank"} {
			b.Run(fmt.Sprintf("%s/%dx%d", program, size[0], size[1]), func(b *testing.B) {
				d := newDesktop(b, size[0], size[1])
				switch path := d.hourOf("automated"); program {
				case "roscope":
					d.openToSpectrogram(d.screen(), path)
				case "EDFbrowser":
					d.startEDFbrowser(path)
				default:
					blank := filepath.Join(binDir, "blank")
					d.must(exec.Command("go", "build", "-o", blank, "../testdata/blank").Run())
					d.viewer = d.command(blank)
					d.viewer.Env = append(d.viewer.Env, "LANG=en_US.UTF-8") // Fyne complains of the locale C
					d.must(d.viewer.Start())
				}
				d.fillScreen(program)
				b.ReportMetric(median(d.timeKeys(b)), "ms")
			})
		}
	}
}

func (d *desktop) timeKeys(b *testing.B) (times []float64) {
	b.Helper()
	// One xdotool takes all the keys, so that its start is not timed.
	keyboard, screen := d.command("xdotool", "-"), d.screen()
	keys, err := keyboard.StdinPipe()
	d.must(err)
	d.must(keyboard.Start())
	defer func() {
		keys.Close()
		d.must(keyboard.Wait())
	}()
	var before []byte
	rest := func(every time.Duration) {
		before = before[:0]
		d.watch(screen, "the picture to rest", every, func(sample []byte) bool {
			same := bytes.Equal(sample, before)
			before = append(before[:0], sample...)
			return same
		})
	}
	rest(2 * time.Second)
	for i := 0; b.Loop(); i++ {
		began := time.Now()
		_, err := fmt.Fprintln(keys, "key --delay 0", [...]string{"Next", "Prior"}[i%2])
		d.must(err)
		changed := func(sample []byte) bool { return !bytes.Equal(sample, before) }
		d.watch(screen, "the key to change the picture", time.Millisecond/2, changed)
		times = append(times, msSince(began))
		rest(time.Duration(100+i%17) * time.Millisecond) // uneven, so as not to keep step with the frames
	}
	return times
}

// startEDFbrowser shows all channels of the simulated case, 90 s to a page.
// It runs without a network, since it looks for updates when it starts.
func (d *desktop) startEDFbrowser(path string) {
	d.tb.Helper()
	browser, err := exec.LookPath("edfbrowser")
	if err != nil {
		d.tb.Skip("edfbrowser is not installed")
	}
	var montage strings.Builder
	for i, c := range []struct {
		label       string
		perCm, mean float64
	}{{"PPG", 0.05, 1.8}, {"TTI", 1, 56}, {"ABP", 40, 80}, {"ECG", 1, 0}, {"Acceleration", 10, 0}} {
		const pixelsPerCm = 39.4
		fmt.Fprintf(&montage, "<signalcomposition><num_of_signals>1</num_of_signals>"+
			"<voltpercm>%g</voltpercm><screen_offset>%g</screen_offset>"+
			"<polarity>1</polarity><color>%d</color><signal><label>%-16s</label><factor>1</factor></signal></signalcomposition>\n",
			c.perCm, pixelsPerCm*c.mean/c.perCm, 7+i, c.label)
	}
	content := `<?xml version="1.0" encoding="UTF-8"?><EDFbrowser_montage>` + montage.String() +
		"<pagetime>900000000</pagetime></EDFbrowser_montage>"
	d.must(os.WriteFile(filepath.Join(d.dir, "all.mtg"), []byte(content), 0o600))
	d.viewer = d.command(browser, path, "all.mtg")
	d.viewer.Stderr = nil
	d.viewer.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNET,
		UidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getuid(), HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getgid(), HostID: os.Getgid(), Size: 1}},
	}
	if err := d.viewer.Start(); err != nil {
		d.viewer = nil
		d.tb.Skipf("EDFbrowser cannot be started without a network: %v", err)
	}
}
