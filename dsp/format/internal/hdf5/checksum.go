package hdf5

import (
	"encoding/binary"
	"math/bits"
)

// lookup3 is Bob Jenkins's hash of that name with a seed of 0, which guards the newer structures.
func lookup3(data []byte) uint32 {
	seed := 0xDEADBEEF + uint32(len(data))
	v := [3]uint32{seed, seed, seed}
	for len(data) > 0 {
		var block [12]byte
		data = data[copy(block[:], data):]
		for i := range v {
			v[i] += binary.LittleEndian.Uint32(block[4*i:])
		}
		if len(data) > 0 {
			for round, turn := range [...]int{4, 6, 8, 16, 19, 4} {
				own, next, last := round%3, (round+1)%3, (round+2)%3
				v[own] = (v[own] - v[last]) ^ bits.RotateLeft32(v[last], turn)
				v[last] += v[next]
			}
			continue
		}
		for round, turn := range [...]int{14, 11, 25, 16, 4, 14, 24} {
			own, last := (round+2)%3, (round+1)%3
			v[own] = (v[own] ^ v[last]) - bits.RotateLeft32(v[last], turn)
		}
	}
	return v[2]
}

// hasFletcher32 reports whether stated is the Fletcher checksum of data, taken in big-endian words.
func hasFletcher32(data []byte, stated uint32) bool {
	const modulus = 65535
	var low, high uint64
	for i := 0; i < len(data); i += 2 {
		low += uint64(data[i]) << 8
		if i+1 < len(data) {
			low += uint64(data[i+1])
		}
		if high += low; i&0xFFFF == 0 {
			low %= modulus
			high %= modulus
		}
	}
	return low%modulus == uint64(stated&0xFFFF)%modulus && high%modulus == uint64(stated>>16)%modulus
}
