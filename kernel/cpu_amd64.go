package kernel

import "golang.org/x/sys/cpu"

func vectorNames() []string {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasFMA:
		return nil
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL && x.HasBMI2:
		return []string{"avx2", "avx512"}
	}
	return []string{"avx2"}
}

var vectorSets = []namedSet{&setAVX2F64, &setAVX2F32, &setAVX512F64, &setAVX512F32}
