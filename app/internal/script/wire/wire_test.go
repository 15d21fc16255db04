package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"gonum.org/v1/gonum/floats"
)

func TestAMessageIsWrittenAsDocumented(t *testing.T) {
	var written bytes.Buffer
	reply := &Message{Type: TypeReply, Signal: &Signal{ID: 1, RateHz: 2, Samples: Numbers([]float64{0.5})}}
	if err := Write(&written, reply); err != nil {
		t.Fatal(err)
	}
	line := "\x1eroscope " + `{"type":"reply","blocks":[1],` +
		`"signal":{"id":1,"name":"","unit":"","rate_hz":2,"start_s":0,"samples":{"block":0}}}` + "\n"
	if want := binary.NativeEndian.AppendUint64([]byte(line), math.Float64bits(0.5)); !bytes.Equal(written.Bytes(), want) {
		t.Errorf("got %q, want %q", written.Bytes(), want)
	}
}

func TestMessagesAreToldFromWhatIsPrintedAroundThem(t *testing.T) {
	values := []float64{1, math.NaN(), math.Inf(-1), math.Float64frombits(binary.NativeEndian.Uint64([]byte(marker)))}
	var stream, printed bytes.Buffer
	stream.WriteString("before \x1eros\x1e")
	if err := Write(&stream, &Message{Result: &Result{State: Numbers(nil), Marks: []Marks{{TimeSec: Numbers(values)}}}}); err != nil {
		t.Fatal(err)
	}
	stream.WriteString("between" + marker + `{"result":{"marks":{"time_s":[1, null]}}}` + "\r\nafter\x1e")
	r := NewReader(iotest.OneByteReader(&stream), &printed)
	for _, want := range [][]float64{values, values[:2]} {
		if m, err := r.Read(); err != nil || !floats.Same(m.Result.Marks[0].TimeSec.Values(), want) {
			t.Fatalf("got %+v and %v, want the times %v", m, err, want)
		}
	}
	if _, err := r.Read(); !errors.Is(err, io.EOF) || printed.String() != "before \x1eros\x1ebetweenafter\x1e" {
		t.Errorf("the stream ends with %v, and printed %q", err, printed.String())
	}
}

func TestABadMessageIsRefusedBeforeItCostsMemory(t *testing.T) {
	const state = `"result":{"state":{"block":0}}}`
	for line, want := range map[string]string{
		`{"blocks":[1000000000000],` + state:                             "too large",
		`{"blocks":[9223372036854775807,9223372036854775807,2],` + state: "too large",
		`{"blocks":[-1],` + state:                                        "length -1",
		`{"blocks":[2],` + state:                                         "unexpected EOF",
		`{` + state:                                                      "has 0 blocks",
		`{"blocks":[100000000]}`:                                         "no array is in block 0",
		`{"blocks":[0],"result":{"state":{"block":0},"time_s":{"block":0}}}`: "two arrays",
		`{"result":{"state":3}}`:     "list of numbers",
		`{"result":{"state":[NaN]}}`: "cannot be read",
		`{"result":{"signals":[` + strings.Repeat("{},", 200_000) + `{}]}}`: "more than 4096 items",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := NewReader(strings.NewReader(marker+line+"\n"), io.Discard).Read()
		runtime.ReadMemStats(&after)
		if took := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), want) || took > 10*mib {
			t.Errorf("%.80s gives %v after %d bytes, want %q", line, err, took, want)
		}
	}
	endless := strings.NewReader(marker + strings.Repeat(" ", maxLineBytes+1))
	if _, err := NewReader(endless, io.Discard).Read(); err == nil || !strings.Contains(err.Error(), "MiB of text") {
		t.Errorf("a line without an end gives %v", err)
	}
}
