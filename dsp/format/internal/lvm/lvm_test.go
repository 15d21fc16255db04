package lvm

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

const fileHead = "LabVIEW Measurement\t\nSeparator\tTab\n***End_of_Header***\n\n"

// head is the header of a segment whose clock is the given seconds after noon.
func head(sec int) string {
	return fmt.Sprintf("Channels\t1\nDate\t2024/03/01\nTime\t12:00:%02d\nY_Unit_Label\tV\nX0\t0\nDelta_X\t0.5\n***End_of_Header***\nX_Value\ta\tComment\n", sec)
}

var files = []struct {
	text, channels string
	events         []signal.Event
	warning        string
}{
	{text: head(0) + "\t1\n\t2\n" + head(1) + "\t3\n", channels: "[{a V 2 0 [1 2 3]}]"},
	{head(0) + "\t1\n\t2\n" + head(2) + "\t3\tup\\2C down\n", "[{a V 2 0 [1 2 NaN NaN 3]}]", []signal.Event{{TimeSec: 2, Label: "up, down"}}, "2 blocks"},
	{text: head(0) + "0\t1\n" + head(0) + "0.1\t2\n" + head(0) + "0.2\t3\n", channels: "[{a V 10 0 [1 2 3]}]", warning: "not the stated interval"},
	{text: "***Start_Special***\nPacket_Notes\n7\t7\n***End_Special***\n" + head(0) + "\t1\n", channels: "[{a V 2 0 [1]}]", warning: "rows 5 to 8: left out"},
	{text: head(0) + "0\t1\n0.5\t2\n1.", channels: "[{a V 2 0 [1 2]}]", warning: "row 15 is cut off"},
	{strings.Replace(head(0), "Comment", "Comment: pig 7", 1) + "\t1\n\t2\tup\n", "[{a V 2 0 [1 2]}]", []signal.Event{{TimeSec: 0.5, Label: "up"}}, ""},
	{text: "Channels\t1\nDelta_X\t1\nX_Value\tCommented\n0\t1\n", channels: "[{Commented  1 0 [1]}]"},
	{text: "3\t1\n3.25\t2\n", channels: "[{Channel 1  4 3 [1 2]}]"},
	{text: "Delta_X\t1\t\t0.5\nX_Value\ta\tX_Value\tb\n0\t1\t0\t5\n\t\t0.5\t6\n", channels: "[{a  1 0 [1]} {b  2 0 [5 6]}]"},
}

func TestRead(t *testing.T) {
	for _, want := range files {
		for _, separator := range []string{"\t", ","} {
			file := &source.File{Data: []byte(strings.ReplaceAll(fileHead+want.text, "\t", separator))}
			r, err := Read(t.Context(), file, "")
			if err != nil || !Detect(file) {
				t.Fatalf("%q: %v", file.Data, err)
			}
			warnings := strings.Join(r.Warnings, "\n")
			if fmt.Sprint(r.Channels) != want.channels || !slices.Equal(r.Events, want.events) ||
				!strings.Contains(warnings, want.warning) || (warnings == "") != (want.warning == "") {
				t.Errorf("%q gives %v", file.Data, r)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range files {
		f.Add([]byte(fileHead + file.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if r, err := Read(t.Context(), &source.File{Data: data}, ""); err == nil && !(r.Channels[0].RateHz > 0) {
			t.Fatalf("%v Hz", r.Channels[0].RateHz)
		}
	})
}
