package fuzz

import "testing"

func FuzzQC(f *testing.F) {
	f.Add([]byte(".v a b 0\n.i a b\n.o a\n.c 1\nBEGIN\nH a # c\ntof a b' 0\nT*^3 b\nZd a b 0\nswap a b\nRz(-3pi/2^4)* a\nRz(0.3) b\nEND\n"))
	f.Add([]byte(".v a b c\r\nBEGIN g(x y)\r\ncnot x,y\r\ncz x c\r\nEND g\r\nBEGIN k\r\ng*(a b)\r\nEND\r\nBEGIN\r\nk^2\r\ng b a\r\nEND"))
	f.Add([]byte("num bits: 2\n.v a b\n.ov a\nBEGIN\nRx(pi/2^3)^2 a\nRy(-0.3)* b\nEND"))
	f.Fuzz(checkCircuitFile)
}

func FuzzReal(f *testing.F) {
	f.Add([]byte("# c\n.version 1.0\n.numvars 3\n.variables a b c\n.inputs a b 1\n.constants --1\n.garbage 1--\n.begin\nt3 a -b c\nf3 a b c\np a b c\nv+ a b\n.end\n"))
	f.Add([]byte(".variables a b\n.outputs b a\n.define g\nt1 a\n.enddefine\n.begin\nh1 a\nq2:4 a b\nrz1:-0.5 b\n.end"))
	f.Fuzz(checkCircuitFile)
}
