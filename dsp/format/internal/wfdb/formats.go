package wfdb

import "encoding/binary"

// A sampleFormat is one way to store samples. Its lowest value marks a missing sample.
type sampleFormat struct {
	bits int
	// A group of so many bytes holds so many samples.
	groupBytes, groupSamples int
	// inPart has the samples that are whole in the first 0 to 3 bytes of a group.
	inPart [4]int
	// sample returns the i-th sample of a group in its low bits. It is nil for FLAC.
	sample func(group []byte, i int) uint32
}

// differences is the format that stores each sample's change from the one before.
const differences = 8

var little = binary.LittleEndian

var sampleFormats = map[int]sampleFormat{
	differences: {8, 1, 1, [4]int{}, func(g []byte, _ int) uint32 { return uint32(g[0]) }},
	16:          {16, 2, 1, [4]int{}, func(g []byte, _ int) uint32 { return uint32(little.Uint16(g)) }},
	24:          {24, 3, 1, [4]int{}, func(g []byte, _ int) uint32 { return uint32(little.Uint16(g)) | uint32(g[2])<<16 }},
	32:          {32, 4, 1, [4]int{}, func(g []byte, _ int) uint32 { return little.Uint32(g) }},
	61:          {16, 2, 1, [4]int{}, func(g []byte, _ int) uint32 { return uint32(binary.BigEndian.Uint16(g)) }},
	80:          {8, 1, 1, [4]int{}, func(g []byte, _ int) uint32 { return uint32(g[0]) ^ 0x80 }},
	160:         {16, 2, 1, [4]int{}, func(g []byte, _ int) uint32 { return uint32(little.Uint16(g)) ^ 0x8000 }},
	212:         {12, 3, 2, [4]int{2: 1}, sample212},
	310:         {10, 4, 3, [4]int{2: 1, 3: 1}, sample310},
	311:         {10, 4, 3, [4]int{2: 1, 3: 2}, func(g []byte, i int) uint32 { return little.Uint32(g) >> (10 * i) }},
	508:         {bits: 8},
	516:         {bits: 16},
	524:         {bits: 24},
}

// sample212 finds the high four bits of both samples in the middle byte.
func sample212(group []byte, i int) uint32 {
	if i == 0 {
		return uint32(little.Uint16(group))
	}
	return uint32(group[1]>>4)<<8 | uint32(group[2])
}

// sample310 finds two samples in bits 1 to 10 of two words, and the third in
// the top five bits of both.
func sample310(group []byte, i int) uint32 {
	if i < 2 {
		return uint32(little.Uint16(group[2*i:]) >> 1)
	}
	return uint32(group[1]>>3) | uint32(group[3]>>3)<<5
}

func (f sampleFormat) missing() int32 { return -1 << (f.bits - 1) }

// count returns how many whole samples so many bytes hold.
func (f sampleFormat) count(bytes int) int {
	return bytes/f.groupBytes*f.groupSamples + f.inPart[bytes%f.groupBytes]
}

// unpack fills dst with the samples of data from the first-th on.
func (f sampleFormat) unpack(dst []int32, data []byte, first int) {
	unused := 32 - f.bits
	at, i := first/f.groupSamples*f.groupBytes, first%f.groupSamples
	for n := range dst {
		group := data[at:]
		if len(group) < f.groupBytes {
			group = append(make([]byte, 0, f.groupBytes), group...)[:f.groupBytes]
		}
		dst[n] = int32(f.sample(group, i)) << unused >> unused
		if i++; i == f.groupSamples {
			at, i = at+f.groupBytes, 0
		}
	}
}
