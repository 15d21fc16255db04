package vital

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

func pack(values ...any) []byte { return readertest.Pack(binary.LittleEndian, values...) }

func packet(kind uint8, values ...any) []byte { return pack(kind, string(pack(values...))) }

func recordAt(sec float64, id uint16, values ...any) []byte {
	return packet(packetRecord, uint16(10), 1.7e9+sec, id, pack(values...))
}

func sample() []byte {
	return slices.Concat(
		pack([]byte(magic), 3, uint16(10), int16(-60), 0, 0),
		packet(packetDevice, 7, "Bx50", "GE", "COM1"),
		packet(packetTrack, uint16(1), uint8(kindWave), uint8(5), "ABP", "mmHg", 0, 0, 0, float32(2), 0.5, 10.0, uint8(0), 7),
		packet(packetTrack, uint16(2), uint8(kindNumber), uint8(1), "HR"),
		packet(packetTrack, uint16(3), uint8(kindText), uint8(0), "EVENT"),
		recordAt(0, 1, 2, []int16{2, -4}),
		recordAt(1, 2, float32(72)),
		recordAt(1, 3, 0, "typo"),
		packet(packetCommand, uint8(commandResetEvents)),
		recordAt(1, 3, 0, "adrenaline"),
		recordAt(2, 1, 1, []int16{6}),
	)
}

func TestRead(t *testing.T) {
	const abp, rate, event = "GE/ABP [mmHg] 2 Hz from 0: [11 8 NaN NaN 13]", "HR [] 1 Hz from 1: [72]", "adrenaline at 1"
	check := func(data []byte, want ...string) {
		t.Helper()
		readertest.Check(t, Read, &source.File{Data: data}, want...)
	}
	check(sample(), abp, rate, event)
	check(sample()[:len(sample())-1], "GE/ABP [mmHg] 2 Hz from 0: [11 8]", rate, event, "!cut off")
	check(append(sample(), recordAt(-1e9, 1, 1, []int16{6})...), abp, rate, event, "!too far")
	check(append(sample(), recordAt(3, 1, 1<<30, []int16{6})...), abp, rate, event, "!damaged")
	check(sample()[:12], "!within its header")
	check(sample()[:30], "!no records; the file is cut off")
}

func TestOnlyAPackedFileFillsItsGaps(t *testing.T) {
	for storedType, values := range map[uint8][]byte{
		3: pack([]int8{1, math.MinInt8, 2}), 4: pack([]uint8{1, math.MaxUint8, 2}),
		5: pack([]int16{1, math.MinInt16, 2}), 6: pack([]uint16{1, math.MaxUint16, 2}),
		7: pack([]int32{1, math.MinInt32, 2}), 8: pack([]uint32{1, math.MaxUint32, 2}),
	} {
		for isPacked := range uint8(2) {
			data := slices.Concat(
				pack([]byte(magic), 3, uint16(27), int16(0), 0, 0, 0.0, 0.0, isPacked),
				packet(packetTrack, uint16(1), uint8(kindWave), storedType, "ABP", "", 0, 0, 0, float32(2), 0.5, 10.0),
				packet(packetRaw, "any bytes"),
				recordAt(0, 1, 3, values),
			)
			r, err := Read(t.Context(), &source.File{Data: data})
			if err != nil || len(r.Warnings) > 0 || r.Channels[0].Stats().Missing != int(isPacked) || r.Channels[0].Samples[2] != 11 {
				t.Errorf("type %d, packed %d: %+v, %v", storedType, isPacked, r, err)
			}
		}
	}
}

func TestClockIsLocal(t *testing.T) {
	r, err := Read(t.Context(), &source.File{Data: sample()})
	if err != nil || r.Start.Unix() != 1.7e9+3600 {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestTableIsNotTakenForVital(t *testing.T) {
	if Detect(&source.File{Data: []byte("VITAL SIGNS,HR\n1,2\n")}) {
		t.Error("detected")
	}
}

func FuzzRead(f *testing.F) { readertest.Fuzz(f, Detect, Read, sample()) }
