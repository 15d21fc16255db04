package cli

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPlotAndReport(t *testing.T) {
	folder := t.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	succeed(t, "simulate", "--preset", "manikin", "--set", "length_s=30", "-o", in("a.edf"))
	read := func(name string) []byte {
		content, err := os.ReadFile(in(name))
		if err != nil {
			t.Fatal(err)
		}
		return content
	}
	succeed(t, "plot", in("a.edf"), "--method", "depth", "--from", "10", "--to", "99", "-o", in("a.svg"))
	for text, want := range map[string]bool{
		"Plain double integration": true, "Simulated data": true, "0:10": true, "0:30": true, "0:08": false, "0:40": false,
	} {
		if bytes.Contains(read("a.svg"), []byte(">"+text+"<")) != want {
			t.Errorf("%q is in the figure: %t", text, !want)
		}
	}
	succeed(t, "plot", in("a.edf"), "-o", in("a.PNG")) // without a PPG, as its channels
	if picture, err := png.Decode(bytes.NewReader(read("a.PNG"))); err != nil || picture.Bounds().Dx() != 2126 {
		t.Errorf("it is no PNG of 180 mm at 300 dpi: %v", err)
	}
	putFile(t, in("bad.edf"), "junk")
	c := succeed(t, "report", folder, "-o", in("a.pdf"))
	if !strings.Contains(c.stderr, "bad.edf") || !bytes.HasPrefix(read("a.pdf"), []byte("%PDF")) {
		t.Errorf("the report of a folder says %q", c.stderr)
	}
	before := read("a.pdf")
	for _, c := range []struct {
		status int
		args   []string
	}{
		{2, []string{"plot", in("a.edf"), "-o", in("a.jpg")}},
		{2, []string{"plot", in("a.edf"), "--width", "5", "-o", in("a.pdf")}},
		{1, []string{"plot", in("a.edf"), "--pane", "nothing", "-o", in("a.pdf")}},
		{1, []string{"plot", in("a.edf"), "--pane", "cpr-quality/depth+1", "-o", in("a.pdf")}},
		{1, []string{"plot", in("a.edf"), "--from", "500", "-o", in("a.pdf")}},
		{1, []string{"plot", in("a.edf"), "--method", "pulse", "-o", in("a.pdf")}},
		{2, []string{"report", in("a.edf"), "-o", in("a.edf")}},
		{1, []string{"report", in("bad.edf"), "-o", in("a.pdf")}},
		{1, []string{"report", in("a.edf"), "-o", in("no/a.pdf")}},
	} {
		if got := invoke(t, c.args...); got.status != c.status || got.stderr == "" || !bytes.Equal(read("a.pdf"), before) {
			t.Errorf("%v: status %d, %s", c.args, got.status, got.stderr)
		}
	}
}
