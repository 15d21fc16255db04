// Package unread recognises formats that roscope does not read, so that the
// message can name the format and say how to export from it.
package unread

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// A format is known by a signature at an offset or, where that is not public, by its extension.
type format struct {
	name, advice string
	signature    string
	offset       int
	extensions   []string
}

func formats() []format {
	const spike2 = "in Spike2, use File > Export As, and choose MATLAB data (.mat) or spreadsheet text"
	return []format{
		{name: "an XDF file (Lab Streaming Layer)", signature: "XDF:", advice: "load it with pyxdf.load_xdf in Python or " +
			"load_xdf in MATLAB, and save a stream's time_stamps and time_series as .npz, .mat or CSV"},
		{name: "a LabChart document", extensions: []string{".adicht", ".adidat"},
			advice: "in LabChart or the free LabChart Reader, use File > Export, and choose MATLAB or LabChart text"},
		{name: "a Spike2 file", signature: "(C) CED 87", offset: 2, advice: spike2},
		{name: "a Spike2 file", extensions: []string{".smr", ".smrx"}, advice: spike2},
		{name: "an Axon Binary File (pCLAMP)", extensions: []string{".abf"},
			advice: "load it with pyabf in Python, and save the sweep and its rate as .npz or CSV"},
		{name: "an Arrow or Feather file", signature: "ARROW1\x00\x00",
			advice: "load it with pandas.read_feather, and write it with to_parquet or to_csv"},
		{name: "an HDF4 file", signature: "\x0e\x03\x13\x01", advice: "convert it to HDF5 with h4toh5"},
		{name: "a classic netCDF file", signature: "CDF\x01", advice: "convert it with nccopy -k netCDF-4"},
		{name: "a classic netCDF file", signature: "CDF\x02", advice: "convert it with nccopy -k netCDF-4"},
		{name: "a Python pickle", extensions: []string{".pkl", ".pickle"},
			advice: "load it in Python, and save the arrays with numpy.savez or the table with to_parquet or to_csv"},
	}
}

// formatOf returns the format of a file that is not text. Text is left to the readers of tables, whatever its name.
func formatOf(f *source.File) (format, bool) {
	head := f.Data[:min(len(f.Data), 512)]
	isUTF16 := bytes.HasPrefix(head, []byte("\xFF\xFE")) || bytes.HasPrefix(head, []byte("\xFE\xFF"))
	if source.IsText(head) || isUTF16 {
		return format{}, false
	}
	for _, known := range formats() {
		if known.signature != "" && bytes.HasPrefix(head[min(known.offset, len(head)):], []byte(known.signature)) ||
			slices.Contains(known.extensions, strings.ToLower(path.Ext(f.Name))) {
			return known, true
		}
	}
	return format{}, false
}

// Detect reports whether f is in a format that is known but not read.
func Detect(f *source.File) bool {
	_, found := formatOf(f)
	return found
}

// Refuse returns the error that names the format of a file for which Detect holds.
func Refuse(_ context.Context, f *source.File) (*signal.Recording, error) {
	known, _ := formatOf(f)
	return nil, fmt.Errorf("this is %s, which roscope does not read; %s", known.name, known.advice)
}
