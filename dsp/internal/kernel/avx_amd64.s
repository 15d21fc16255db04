#include "go_asm.h"
#include "textflag.h"

// ADD4 adds 16 values at offset(from), times factor, to four sums.
#define ADD4(offset, from, factor, a, b, c, d) \
	VFMADD231PD (offset+0)(from), factor, a;  \
	VFMADD231PD (offset+32)(from), factor, b; \
	VFMADD231PD (offset+64)(from), factor, c; \
	VFMADD231PD (offset+96)(from), factor, d

#define ZERO4(a, b, c, d) \
	VXORPD a, a, a; \
	VXORPD b, b, b; \
	VXORPD c, c, c; \
	VXORPD d, d, d

// STORESUM adds a and b to the four values at offset(DI).
#define STORESUM(offset, a, b) \
	VADDPD  b, a, a;          \
	VADDPD  offset(DI), a, a; \
	VMOVUPD a, offset(DI)

// Rows go 16 at a time and then 4 at a time. Columns take turns among the sums,
// so that no multiply-add waits for the one before it.
TEXT ·mulAddAVX(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), R8
	MOVQ matrix_base+24(FP), SI
	MOVQ stride+48(FP), R9
	MOVQ x_base+56(FP), R10
	MOVQ x_len+64(FP), R11
	SHLQ $3, R9

rows:
	MOVQ SI, AX
	MOVQ R10, BX
	MOVQ R11, CX
	ZERO4(Y0, Y1, Y2, Y3)
	CMPQ R8, $16
	JLT  narrow
	ZERO4(Y4, Y5, Y6, Y7)

wide:
	VBROADCASTSD (BX), Y8
	ADD4(0, AX, Y8, Y0, Y1, Y2, Y3)
	DECQ         CX
	JZ           wideEnd
	ADDQ         R9, AX
	VBROADCASTSD 8(BX), Y9
	ADD4(0, AX, Y9, Y4, Y5, Y6, Y7)
	ADDQ         R9, AX
	ADDQ         $16, BX
	DECQ         CX
	JNZ          wide

wideEnd:
	STORESUM(0, Y0, Y4)
	STORESUM(32, Y1, Y5)
	STORESUM(64, Y2, Y6)
	STORESUM(96, Y3, Y7)
	ADDQ $128, DI
	ADDQ $128, SI
	SUBQ $16, R8
	JNZ  rows
	VZEROUPPER
	RET

#define COLUMN(offset, sum) \
	VBROADCASTSD offset(BX), Y8; \
	VFMADD231PD  (AX), Y8, sum;  \
	ADDQ         R9, AX;         \
	DECQ         CX;             \
	JZ           narrowEnd

narrow:
	COLUMN(0, Y0)
	COLUMN(8, Y1)
	COLUMN(16, Y2)
	COLUMN(24, Y3)
	ADDQ $32, BX
	JMP  narrow

narrowEnd:
	VADDPD Y1, Y0, Y0
	VADDPD Y3, Y2, Y2
	STORESUM(0, Y0, Y2)
	ADDQ   $32, DI
	ADDQ   $32, SI
	SUBQ   $4, R8
	JNZ    rows
	VZEROUPPER
	RET

#define INVERT(offset, c, s) \
	VMULPD      c, c, c;   \
	VFMADD231PD s, s, c;   \
	VDIVPD      c, Y10, c; \
	VMOVUPD     c, offset(DI)

TEXT ·inversePowerAVX(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), R8
	VBROADCASTSD scale+24(FP), Y10
	MOVQ         table_base+32(FP), SI

tile:
	MOVQ terms_base+56(FP), BX
	MOVQ terms_len+64(FP), CX
	ZERO4(Y0, Y1, Y2, Y3)
	ZERO4(Y4, Y5, Y6, Y7)

term:
	VBROADCASTSD Term_Cos(BX), Y8
	VBROADCASTSD Term_Sin(BX), Y9
	ADD4(Tile_Cos, SI, Y8, Y0, Y1, Y2, Y3)
	ADD4(Tile_Sin, SI, Y9, Y4, Y5, Y6, Y7)
	ADDQ         $Tile__size, SI
	ADDQ         $Term__size, BX
	DECQ         CX
	JNZ          term

	INVERT(0, Y0, Y4)
	INVERT(32, Y1, Y5)
	INVERT(64, Y2, Y6)
	INVERT(96, Y3, Y7)
	ADDQ $128, DI
	SUBQ $16, R8
	JNZ  tile
	VZEROUPPER
	RET

// Y0 and Y1 are the last inputs, Y2 to Y5 the last outputs, Y6 to Y10 the
// coefficients and Y15 the next input.
TEXT ·stepAVX(SB), NOSPLIT, $0-72
	MOVQ    s+0(FP), AX
	MOVQ    dst_base+8(FP), DI
	MOVQ    x_base+32(FP), SI
	MOVQ    x_len+40(FP), CX
	VMOVSD  before+56(FP), X11
	VMOVSD  after+64(FP), X12
	VMOVUPD (Sections_past+0)(AX), Y0
	VMOVUPD (Sections_past+32)(AX), Y1
	VMOVUPD (Sections_past+64)(AX), Y2
	VMOVUPD (Sections_past+96)(AX), Y3
	VMOVUPD (Sections_past+128)(AX), Y4
	VMOVUPD (Sections_past+160)(AX), Y5
	VMOVUPD (Sections_past+192)(AX), Y15
	VMOVUPD Sections_B0(AX), Y6
	VMOVUPD Sections_B1(AX), Y7
	VMOVUPD Sections_B2(AX), Y8
	VMOVUPD Sections_A1(AX), Y9
	VMOVUPD Sections_A2(AX), Y10
	XORQ    BX, BX

// STEP writes the new input over x2 and the new output over y4.
#define STEP(x1, x2, y1, y2, y4) \
	VPERMPD      $0x93, y4, Y13;     \
	VMOVSD       (SI)(BX*8), X14;    \
	VSUBSD       X11, X14, X14;      \
	VMULPD       Y8, x2, y4;         \
	VMOVAPD      Y15, x2;            \
	VBLENDPD     $1, Y14, Y13, Y15;  \
	VADDSD       X12, X13, X13;      \
	VMOVSD       X13, (DI)(BX*8);    \
	VFMADD231PD  Y7, x1, y4;         \
	VFMADD231PD  Y6, x2, y4;         \
	VFNMADD231PD Y10, y2, y4;        \
	VFNMADD231PD Y9, y1, y4;         \
	INCQ         BX

	// After four steps each value is back in its register.
	LEAQ -4(CX), DX
	JMP  fourLeft

four:
	STEP(Y0, Y1, Y2, Y3, Y5)
	STEP(Y1, Y0, Y5, Y2, Y4)
	STEP(Y0, Y1, Y4, Y5, Y3)
	STEP(Y1, Y0, Y3, Y4, Y2)

fourLeft:
	CMPQ BX, DX
	JLE  four
	JMP  oneLeft

one:
	STEP(Y0, Y1, Y2, Y3, Y5)
	VMOVAPD Y1, Y13
	VMOVAPD Y0, Y1
	VMOVAPD Y13, Y0
	VMOVAPD Y5, Y13
	VMOVAPD Y4, Y5
	VMOVAPD Y3, Y4
	VMOVAPD Y2, Y3
	VMOVAPD Y13, Y2

oneLeft:
	CMPQ BX, CX
	JLT  one

	VMOVUPD Y0, (Sections_past+0)(AX)
	VMOVUPD Y1, (Sections_past+32)(AX)
	VMOVUPD Y2, (Sections_past+64)(AX)
	VMOVUPD Y3, (Sections_past+96)(AX)
	VMOVUPD Y4, (Sections_past+128)(AX)
	VMOVUPD Y5, (Sections_past+160)(AX)
	VMOVUPD Y15, (Sections_past+192)(AX)
	VZEROUPPER
	RET

// SCAN advances AX, eight at a time, to the first i at which x[i+1] and x[i]
// meet the comparison. SI is x and CX its length.
#define SCAN(comparison) \
	XORQ      AX, AX;                            \
	SUBQ      $8, CX;                            \
next:                                            \
	CMPQ      AX, CX;                            \
	JGE       done;                              \
	VMOVUPD   8(SI)(AX*8), Y0;                   \
	VMOVUPD   40(SI)(AX*8), Y1;                  \
	VCMPPD    comparison, (SI)(AX*8), Y0, Y0;    \
	VCMPPD    comparison, 32(SI)(AX*8), Y1, Y1;  \
	VMOVMSKPD Y0, BX;                            \
	VMOVMSKPD Y1, DX;                            \
	ADDQ      $8, AX;                            \
	SHLL      $4, DX;                            \
	ORL       DX, BX;                            \
	JZ        next;                              \
	BSFL      BX, BX;                            \
	LEAQ      -8(AX)(BX*1), AX;                  \
done:                                            \
	VZEROUPPER

TEXT ·climbAVX(SB), NOSPLIT, $0-32
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	SCAN($0x1A) // not greater
	MOVQ AX, ret+24(FP)
	RET

TEXT ·descendAVX(SB), NOSPLIT, $0-32
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	SCAN($0x16) // not less or equal
	MOVQ AX, ret+24(FP)
	RET

// FOLD reduces the lanes of a and b into the first of low, the lower half of a.
#define FOLD(op, a, b, low) \
	op           b, a, a;      \
	VEXTRACTF128 $1, a, X4;    \
	op           X4, low, low; \
	VPERMILPD    $1, low, X4;  \
	op           X4, low, low

// VMINPD and VMAXPD return their first operand, as written here, if the other is NaN.
TEXT ·extremesAVX(SB), NOSPLIT, $0-56
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSD above+24(FP), Y0
	VBROADCASTSD below+32(FP), Y2
	VMOVAPD      Y0, Y1
	VMOVAPD      Y2, Y3

eight:
	VMOVUPD (SI), Y4
	VMOVUPD 32(SI), Y5
	VMINPD  Y0, Y4, Y0
	VMINPD  Y1, Y5, Y1
	VMAXPD  Y2, Y4, Y2
	VMAXPD  Y3, Y5, Y3
	ADDQ    $64, SI
	SUBQ    $8, CX
	JNZ     eight

	FOLD(VMINPD, Y0, Y1, X0)
	FOLD(VMAXPD, Y2, Y3, X2)
	VMOVSD X0, low+40(FP)
	VMOVSD X2, high+48(FP)
	VZEROUPPER
	RET
