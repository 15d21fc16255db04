package format

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

const mib = 1 << 20

// runOf returns a gzip file of so many MiB of a text.
func runOf(text string, mibs int) string {
	return strings.Repeat(string(gzipped(bytes.Repeat([]byte(text), mib/len(text)))), mibs)
}

func littleEndian(values ...any) string {
	return string(readertest.Pack(binary.LittleEndian, values...))
}

// claimingWorkbook has a sheet of a few bytes that states a size.
func claimingWorkbook(t *testing.T, claimedBytes uint64) string {
	t.Helper()
	var book strings.Builder
	w := zip.NewWriter(&book)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: claimedBytes})
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return book.String()
}

func packedMAT(t *testing.T, zeros int) string {
	t.Helper()
	var packed strings.Builder
	w := zlib.NewWriter(&packed)
	_, err := w.Write(make([]byte, zeros))
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%-124s\x00\x01IM", "MATLAB") + littleEndian(15, packed.String())
}

func manyTDMSChannels() string {
	objects := []any{source.MaxChannels + 1}
	for i := range source.MaxChannels + 1 {
		objects = append(objects, fmt.Sprintf("/'g'/'%d'", i), -1, 0)
	}
	list := littleEndian(objects...)
	return "TDSm" + littleEndian(14, 4713, int64(len(list)), int64(len(list))) + list
}

// Each kind of excess is refused by name, and without the memory that it asks for.
func TestPastALimit(t *testing.T) {
	shortRows := strings.Repeat("1\n", 1000)
	for name, test := range map[string]struct{ content, beside, want string }{
		"zeros.gz":   {content: runOf("0\n", 1000), want: "MiB unpacked"},
		"zeros.mat":  {content: packedMAT(t, 48*mib), want: "MiB unpacked"},
		"claim.xlsx": {content: claimingWorkbook(t, 1000*mib), want: "MiB unpacked"},
		"lie.xlsx":   {content: claimingWorkbook(t, 30*mib), want: "not of the size that the workbook states"},
		"line.csv":   {content: "a,b\n" + strings.Repeat(",", 5*mib), want: "line 2: it has more than 4 million cells"},
		"sparse.csv": {content: strings.Repeat("c,", 3999) + "c\n" + strings.Repeat("1,", 3999) + "1\n" + strings.Repeat("1,2\n", 10_000), want: "25 million samples"},
		"wide.csv":   {content: strings.Repeat(strings.Repeat("1,", 5000)+"1\n", 40), want: "4096 channels"},
		"gap.csv":    {content: "time_s,a\n0,1\n1,1\n2,1\n3e7,1\n30000001,1\n30000002,1\n", want: "too long a gap"},
		"deep.json":  {content: `{"ZOLL":` + strings.Repeat("[", mib), want: "nested more than 32"},
		"long.json":  {content: `{"ZOLL":{"FullDisclosureRecord":[[` + strings.Repeat("{},", 2*mib), want: "longer than 4 MiB"},
		"deep.xml":   {content: "<ECGRecord>" + strings.Repeat("<a>", mib), want: "nested more than 32"},
		"tag.xml":    {content: "<ECGRecord><a " + strings.Repeat(`b=">" `, mib), want: "longer than 1 MiB"},
		"many.tdms":  {content: manyTDMSChannels(), want: "4096 channels"},
		"beats.hea":  {content: "beats 0 250\n", beside: strings.Repeat("\x01\x04", 8*mib), want: "1000000 events"},
		"again.hea":  {content: "again 2000 250\n" + strings.Repeat("again.atr 80\n./again.atr 80\n", 1000), beside: strings.Repeat(shortRows, 50), want: "25 million samples"},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), name)
			err := os.WriteFile(path, []byte(test.content), 0o600)
			if test.beside != "" {
				err = errors.Join(err, os.WriteFile(strings.TrimSuffix(path, "hea")+"atr", []byte(test.beside), 0o600))
			}
			if err != nil {
				t.Fatal(err)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err = Open(t.Context(), path, Options{RateHz: 1})
			runtime.ReadMemStats(&after)
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("the error is %v, want %q", err, test.want)
			}
			if taken := (after.TotalAlloc - before.TotalAlloc) / mib; taken > 400 {
				t.Errorf("it allocated %d MiB", taken)
			}
		})
	}
}

func TestOpenHeedsTheMemoryLimit(t *testing.T) {
	path := tableFile(t, "time_s,a\n0,1\n1,1\n2,1\n2e7,1\n20000001,1\n20000002,1\n")
	if r := mustOpen(t, path); len(r.Channels[0].Samples) != 20_000_003 {
		t.Errorf("without a limit there are %d samples", len(r.Channels[0].Samples))
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(128 * mib))
	if _, err := Open(t.Context(), path, Options{}); err == nil || !strings.Contains(err.Error(), "128 MiB of memory") {
		t.Errorf("the error is %v", err)
	}
}

// FuzzOpen reaches what the readers' own targets do not: the choice among the
// readers, the files of an archive, and events files.
func FuzzOpen(f *testing.F) {
	f.Add([]byte("time_s,duration_s,label,rater\n1,2,rosc,A\n"))
	f.Add(gzipped([]byte("t;a\n0;1,5\n1;2\n")))
	f.Add(fileSet{"a.hea": []byte("a 1 250 2\na.dat 16\n"), "a.dat": []byte("\x01\x00\x02\x00"), "a.atr": []byte("\x01\x04\x00\x00")}.tarred())
	f.Add(fileSet{"Raw Data.csv": []byte("Time (s),x\n0,1\n1,2\n"), "meta/time.csv": []byte("event,experiment time,system time\nSTART,0,1.6e9\n")}.tarred())
	path := filepath.Join(f.TempDir(), "input")
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		_, _, _ = ReadEvents(t.Context(), path)
		if _, err := Open(t.Context(), path, Options{RateHz: 10}); err != nil && strings.Contains(err.Error(), "a fault in roscope") {
			t.Fatal(err)
		}
	})
}
