package parquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	library "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

func written[Row any](tb testing.TB, rows []Row, options ...library.WriterOption) []byte {
	tb.Helper()
	var data bytes.Buffer
	if err := library.Write(&data, rows, options...); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

type everyType struct {
	When    time.Time `parquet:"when,timestamp(microsecond)"`
	Gappy   *float64  `parquet:"gappy,optional"`
	Split   float32   `parquet:"split,split"`
	Delta   int64     `parquet:"delta,delta"`
	Small   int32     `parquet:"small,delta"`
	Dict    uint32    `parquet:"dict,dict"`
	Decimal int64     `parquet:"decimal,decimal(1:10)"`
	Flag    bool      `parquet:"flag"`
	Inner   *struct {
		X float64 `parquet:"x"`
	} `parquet:"inner,optional"`
	Note string    `parquet:"note"`
	List []float64 `parquet:"list,list"`
}

func everyTypeRows() (rows []everyType) {
	for i := range 3 {
		rows = append(rows, everyType{
			When:  time.Date(2024, 3, 1, 0, 0, 0, i*1e8, time.UTC),
			Gappy: []*float64{new(1.0), nil, new(3.0)}[i], Split: float32(i) / 2, Delta: int64(-i * i), Small: int32(i),
			Dict: 4e9, Decimal: int64(15 * i), Flag: i == 1, Note: "text", List: []float64{1, 2},
		})
	}
	rows[2].Inner = &struct {
		X float64 `parquet:"x"`
	}{7}
	return rows
}

func TestEveryTypeEncodingAndCompression(t *testing.T) {
	const at = " [] 10 Hz from 0: "
	codecs := []compress.Codec{&library.Uncompressed, &library.Snappy, &library.Gzip, &library.Brotli, &library.Zstd, &library.Lz4Raw}
	for _, codec := range codecs {
		for version := 1; version <= 2; version++ {
			data := written(t, everyTypeRows(), library.Compression(codec), library.DataPageVersion(version), library.MaxRowsPerRowGroup(2))
			readertest.Check(t, Read, &source.File{Data: data},
				"gappy"+at+"[1 NaN 3]", "split"+at+"[0 0.5 1]", "delta"+at+"[0 -1 -4]", "small"+at+"[0 1 2]",
				"dict"+at+"[4e+09 4e+09 4e+09]",
				"decimal"+at+"[0 1.5 3]", "flag"+at+"[0 1 0]", "inner.x"+at+"[NaN NaN 7]", "!left out: note, list")
		}
	}
}

func TestWaysToStateTheTime(t *testing.T) {
	type plain struct {
		X     float64 `parquet:"x"`
		Index int64   `parquet:"__index_level_0__"`
	}
	type text struct {
		When string  `parquet:"when,dict"`
		X    float64 `parquet:"x"`
	}
	rows := []plain{{1, 0}, {2, 1e8}, {3, 2e8}}
	const durations = `{"columns": [{"field_name": "__index_level_0__", "numpy_type": "timedelta64[ns]"}]}`
	const x = "x [] 10 Hz from 0: [1 2 3]"
	readertest.CheckAll(t, Read, map[string][]byte{
		"none":      written(t, rows),
		"metadata":  written(t, rows, library.KeyValueMetadata("fs", "10")),
		"attrs":     written(t, rows, library.KeyValueMetadata("PANDAS_ATTRS", `{"sampling_rate": 10, "pig": "four"}`)),
		"durations": written(t, rows, library.KeyValueMetadata("pandas", durations)),
		"text":      written(t, []text{{"2024-03-01 12:00:00", 1}, {"2024-03-01 12:00:00.1", 2}, {"2024-03-01T13:00:00.2+01:00", 3}}),
	}, map[string][]string{"none": {"!states no sampling rate"}, "metadata": {x}, "attrs": {x}, "durations": {x}, "text": {x}})
}

func TestDamage(t *testing.T) {
	type row struct {
		X float64 `parquet:"x"`
	}
	whole := written(t, []row{{1}, {2}, {3}, {4}}, library.MaxRowsPerRowGroup(2), library.KeyValueMetadata("fs", "10"))
	footer := func(content ...byte) []byte {
		return readertest.Pack(binary.LittleEndian, []byte(magic), content, len(content), []byte(magic))
	}
	readertest.CheckAll(t, Read, map[string][]byte{
		"cut off":     whole[:len(whole)-9],
		"a page":      bytes.Replace(whole, readertest.Pack(binary.LittleEndian, 3.0, 4.0), make([]byte, 16), 1),
		"a long list": footer(0x29, 0xFC, 0xFF, 0xFF, 0xFF, 0xFF, 0x07),
		"nesting":     footer(bytes.Repeat([]byte{0x1C}, 1000)...),
	}, map[string][]string{
		"cut off":     {"!without the footer"},
		"a page":      {"x [] 10 Hz from 0: [1 2 NaN NaN]", "!x: some values are missing, because the page at byte"},
		"a long list": {"!its footer, at byte 4, is damaged: it states more than 4 million items"},
		"nesting":     {"!nested more than 32 deep"},
	})
}

// The library's module has files from Impala, Spark, Arrow and others. Its own reader is the second opinion.
func TestFilesOfOtherWriters(t *testing.T) {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/parquet-go/parquet-go").Output()
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(dir)), "testdata", "*.parquet"))
	compared := 0
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err == nil {
			var count int
			count, err = compareColumns(data)
			compared += count
		}
		if err != nil {
			t.Errorf("%s: %v", filepath.Base(path), err)
		}
	}
	if t.Logf("%d columns of %d files", compared, len(paths)); compared < 150 {
		t.Errorf("only %d columns were compared", compared)
	}
}

// compareColumns returns how many columns other than texts the two readers agree on.
func compareColumns(data []byte) (count int, err error) {
	footer, err := readFooter(data)
	if err != nil {
		return 0, err
	}
	leaves, err := leavesOf(footer.Schema)
	theirs, failure := library.OpenFile(bytes.NewReader(data), int64(len(data)))
	if err := errors.Join(err, failure); err != nil {
		return 0, err
	}
	r := &pageReader{data: data, allowance: source.Allowance{Limit: 1 << 30}, step: func(int) error { return nil }}
	for k, l := range leaves {
		if l.toNumber == nil || l.isText {
			continue
		}
		var want []float64
		for _, group := range theirs.RowGroups() {
			values := library.NewColumnChunkValueReader(group.ColumnChunks()[k])
			for err = nil; err == nil; {
				var one [1]library.Value
				var n int
				if n, err = values.ReadValues(one[:]); n == 1 && one[0].IsNull() {
					want = append(want, math.NaN())
				} else if n == 1 {
					want = append(want, l.toNumber(one[0].Bytes()))
				}
			}
			if !errors.Is(err, io.EOF) {
				return count, err
			}
		}
		got, err := r.readColumn(footer.RowGroups, k, l, len(want))
		if err != nil || slices.Compare(got, want) != 0 {
			return count, fmt.Errorf("%s differs (%w)", l.name, err)
		}
		count++
	}
	return count, nil
}

func TestSparkTimesAndLongDecimals(t *testing.T) {
	// Julian day 2460371 is 1 March 2024.
	got := julianMicroseconds(readertest.Pack(binary.LittleEndian, int64(1500e6), 2460371))
	if want := time.Date(2024, 3, 1, 0, 0, 1, 500e6, time.UTC).UnixMicro(); got != float64(want) {
		t.Errorf("got %v µs, want %v", got, want)
	}
	if got := bigEndianInteger([]byte{0xFF, 0xFE, 0xD4}); got != -300 {
		t.Errorf("got %v, want -300", got)
	}
}

func FuzzRead(f *testing.F) {
	readertest.Fuzz(f, Detect, Read, written(f, everyTypeRows()),
		written(f, everyTypeRows(), library.Compression(&library.Snappy), library.DataPageVersion(1)))
}
