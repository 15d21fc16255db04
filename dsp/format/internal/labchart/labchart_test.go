package labchart

import (
	"fmt"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// head is a block header whose clock is the given seconds after noon.
func head(sec float64) string {
	return fmt.Sprintf("Interval=\t0.5 s\nExcelDateTime=\t%.12f\t\nTimeFormat=\tStartOfBlock\nChannelTitle=\tABP\nRange=\t10.0 V\n", 45000.5+sec/86400)
}

var exports = map[string]string{
	head(0) + "0\t1\n0.5\t2\t#* shock #1 5\" tube \n" + head(2) + "0\t3\t#2 rosc\n0.5\tNaN\n": `[{ABP V 2 0 [1 2 NaN NaN 3 NaN]}] shock@0.5 5" tube@0.5 rosc@2 the file has 2 blocks`,
	head(0) + "0\t1\n0.5\t2\n" + head(0) + "0\t3\n":                                           "[{ABP V 2 0 [1 2 3]}] block 2@1 1 of the 2 blocks",
	head(0) + "1\n2\t#* no time column\n":                                                     "[{ABP V 2 0 [1 2]}] no time column@0.5",
	head(0) + "15/03/2023\t12:00:00.0\t1\n15/03/2023\t12:00:00.5\t2\n":                        "[{ABP V 2 0 [1 2]}]",
	head(0) + "0\t1\n0.5\t2\n1\t3\n2\t4\n":                                                    "[{ABP V 2 0 [1 2 3 NaN 4]}] row 9: the time skips",
	head(0) + "0\t1\n0.5\tover\n1":                                                            "[{ABP V 2 0 [1 NaN]}] row 8 is cut off and was left out row 7: a cell is no number",
	"Interval=\t500 ms\nUnitName=\tmmHg\n7,5\t1,25\n8\t2\n":                                   "[{Channel 1 mmHg 2 7.5 [1.25 2]}]",
	head(0): "the LabChart export has a header but no samples",
}

func TestRead(t *testing.T) {
	for text, want := range exports {
		file := &source.File{Data: []byte(text)}
		r, err := Read(t.Context(), file, "")
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(r.Channels)
			for _, e := range r.Events {
				got += fmt.Sprintf(" %s@%.4g", e.Label, e.TimeSec)
			}
			got += " " + strings.Join(r.Warnings, " ")
		}
		if !Detect(file) || !strings.HasPrefix(got, want) {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range exports {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if r, err := Read(t.Context(), &source.File{Data: data}, ""); err == nil && !(r.Channels[0].RateHz > 0) {
			t.Fatalf("%v Hz", r.Channels[0].RateHz)
		}
	})
}
