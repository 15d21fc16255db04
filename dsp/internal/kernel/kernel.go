// Package kernel has the innermost loops of the signal processing. Each is
// written twice: in Go, which defines it, and in AVX2 and FMA assembly, which is
// used where the processor has them. The two differ only by rounding.
package kernel

// Lanes is the number of values in a vector register.
const Lanes = 4

// Padded rounds n up to whole vectors.
func Padded(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// MulAdd adds the product of a matrix and x to dst:
// dst[i] += Σ matrix[i + j·stride]·x[j]. With a stride of 1 that is a
// correlation. It is quickest if dst has a Padded length.
func MulAdd(dst, matrix []float64, stride int, x []float64) {
	if len(dst) == 0 || len(x) == 0 {
		return
	}
	_ = matrix[(len(x)-1)*stride:][len(dst)-1] // the assembly checks no bounds
	if vectorised && len(dst)%Lanes == 0 {
		mulAddAVX(dst, matrix, stride, x)
	} else {
		mulAddGo(dst, matrix, stride, x)
	}
}

func mulAddGo(dst, matrix []float64, stride int, x []float64) {
	i := 0
	for ; i+Lanes <= len(dst); i += Lanes {
		d := (*[Lanes]float64)(dst[i:])
		s0, s1, s2, s3 := d[0], d[1], d[2], d[3]
		for j, v := range x {
			m := (*[Lanes]float64)(matrix[i+j*stride:])
			s0, s1, s2, s3 = s0+m[0]*v, s1+m[1]*v, s2+m[2]*v, s3+m[3]*v
		}
		d[0], d[1], d[2], d[3] = s0, s1, s2, s3
	}
	for ; i < len(dst); i++ {
		for j, v := range x {
			dst[i] += matrix[i+j*stride] * v
		}
	}
}

// TileLen is the number of frequencies in a Tile.
const TileLen = 4 * Lanes

// Tile is one term of a cosine series and of a sine series, at some frequencies.
type Tile struct{ Cos, Sin [TileLen]float64 }

// Term holds the coefficients of a Tile.
type Term struct{ Cos, Sin float64 }

// InversePower fills dst with scale/(c² + s²), where c is the cosine series and
// s the sine series. For each TileLen values of dst, which has a whole number of
// them, the table has a tile for each term. There is at least one term.
func InversePower(dst []float64, scale float64, table []Tile, terms []Term) {
	dst = dst[:len(dst)/TileLen*TileLen]
	if len(dst) == 0 {
		return
	}
	_ = table[len(dst)/TileLen*len(terms)-1]
	if vectorised {
		inversePowerAVX(dst, scale, table, terms)
	} else {
		inversePowerGo(dst, scale, table, terms)
	}
}

func inversePowerGo(dst []float64, scale float64, table []Tile, terms []Term) {
	for i := 0; i < len(dst); i += Lanes {
		var c0, c1, c2, c3, s0, s1, s2, s3 float64
		tiles, lane := table[i/TileLen*len(terms):][:len(terms)], i&(TileLen-Lanes)
		for k, t := range terms {
			cos, sin := (*[Lanes]float64)(tiles[k].Cos[lane:]), (*[Lanes]float64)(tiles[k].Sin[lane:])
			c0, c1, c2, c3 = c0+t.Cos*cos[0], c1+t.Cos*cos[1], c2+t.Cos*cos[2], c3+t.Cos*cos[3]
			s0, s1, s2, s3 = s0+t.Sin*sin[0], s1+t.Sin*sin[1], s2+t.Sin*sin[2], s3+t.Sin*sin[3]
		}
		dst[i], dst[i+1], dst[i+2], dst[i+3] = scale/(c0*c0+s0*s0), scale/(c1*c1+s1*s1), scale/(c2*c2+s2*s2), scale/(c3*c3+s3*s3)
	}
}
