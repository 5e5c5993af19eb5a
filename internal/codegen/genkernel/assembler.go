package main

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"regexp"
	"strings"

	"github.com/dave/jennifer/jen"
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"

	"github.com/efgc/efgc/internal/codegen/codelet"
)

// isa is an instruction set and the width of its vectors in bytes.
type isa struct {
	name  string
	bytes int
}

var avx2, avx512 = isa{"avx2", 32}, isa{"avx512", 64}

type precision struct {
	size   int
	target codelet.Target
}

var double, single = precision{8, codelet.VectorDouble}, precision{4, codelet.VectorSingle}

// assembler writes the file for one instruction set and precision.
type assembler struct {
	*build.Context
	isa
	precision
	stubs     *jen.File
	constants map[uint64]operand.Mem
	labels    int
}

func newAssembler(level isa, p precision, stubs *jen.File) *assembler {
	return &assembler{Context: build.NewContext(), isa: level, precision: p, stubs: stubs, constants: map[uint64]operand.Mem{}}
}

func (a *assembler) float() string { return fmt.Sprint("float", 8*a.size) }

func (a *assembler) lanes() int { return a.bytes / a.size }

func (a *assembler) symbol(name string, level isa) string {
	return fmt.Sprint(name, strings.ToUpper(level.name), "F", 8*a.size)
}

// fromAVX2 names the AVX2 function for a job that gains nothing from wider vectors.
func (a *assembler) fromAVX2(fields ...string) jen.Dict {
	functions := jen.Dict{}
	for _, field := range fields {
		functions[jen.Id(field)] = jen.Id(a.symbol(field, avx2))
	}
	return functions
}

// declareSet writes the kernel's Set for this file from the fields that the generators filled.
func (a *assembler) declareSet(parts ...jen.Dict) {
	fields := jen.Dict{jen.Id("name"): jen.Lit(a.name)}
	for _, part := range parts {
		maps.Copy(fields, part)
	}
	a.stubs.Line().Var().Id(a.symbol("set", a.isa)).Op("=").Id("Set").Types(jen.Id(a.float())).Values(fields)
}

// parameter is an argument of an assembly function: a slice, or else one word.
type parameter struct {
	name   string
	goType string // with T for the element type
}

// function starts a function and declares it in Go.
func (a *assembler) function(name string, parameters ...parameter) *jen.Statement {
	return a.functionReturning("", name, parameters...)
}

func (a *assembler) functionReturning(result, name string, parameters ...parameter) *jen.Statement {
	var layout []string
	var declared []jen.Code
	for _, p := range parameters {
		if strings.HasPrefix(p.goType, "[]") {
			layout = append(layout, p.name+" []byte")
		} else {
			layout = append(layout, p.name+" uintptr")
		}
		declared = append(declared, jen.Id(p.name).Id(typeParameter.ReplaceAllString(p.goType, a.float())))
	}
	symbol := a.symbol(name, a.isa)
	a.Function(symbol)
	a.Attributes(attr.NOSPLIT)
	a.SignatureExpr("func(" + strings.Join(layout, ", ") + ")" + result)
	a.stubs.Line().Comment("//go:noescape").Line().Func().Id(symbol).Params(declared...).Id(result)
	a.labels = 0
	return jen.Id(symbol)
}

var typeParameter = regexp.MustCompile(`\bT\b`)

func (a *assembler) finish() {
	a.VZEROUPPER()
	a.RET()
}

func (a *assembler) word(name string) reg.Register   { return a.Load(a.Param(name), a.GP64()) }
func (a *assembler) base(name string) reg.Register   { return a.Load(a.Param(name).Base(), a.GP64()) }
func (a *assembler) length(name string) reg.Register { return a.Load(a.Param(name).Len(), a.GP64()) }

// int32At loads a field that is not negative.
func (a *assembler) int32At(base reg.Register, offset int) reg.GPVirtual {
	r := a.GP64()
	a.MOVL(at(base, offset), r.As32())
	return r
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func (a *assembler) element(base, index reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: uint8(a.size)}
}

func (a *assembler) vector() reg.VecVirtual {
	if a.isa == avx512 {
		return a.ZMM()
	}
	return a.YMM()
}

// op emits an instruction. In its name, # stands for D or S by the precision,
// and @ for Q or D, the integer of the same size.
func (a *assembler) op(name string, operands ...operand.Op) {
	letters := strings.NewReplacer("#", "D", "@", "Q")
	if a.precision == single {
		letters = strings.NewReplacer("#", "S", "@", "D")
	}
	var arguments []reflect.Value
	for _, o := range operands {
		arguments = append(arguments, reflect.ValueOf(o))
	}
	reflect.ValueOf(a.Context).MethodByName(letters.Replace(name)).Call(arguments)
}

// compute emits an instruction into a new vector.
func (a *assembler) compute(name string, operands ...operand.Op) reg.VecVirtual {
	result := a.vector()
	a.op(name, append(operands, result)...)
	return result
}

func (a *assembler) zero() reg.VecVirtual { return a.compute("VMOVUP#", a.constant(codelet.Number{})) }

// constant is a vector in memory with the number in every lane.
func (a *assembler) constant(n codelet.Number) operand.Mem {
	bits := math.Float64bits(n.Double)
	if a.precision == single {
		bits = uint64(math.Float32bits(float32(n.Single))) * (1<<32 + 1)
	}
	if _, ok := a.constants[bits]; !ok {
		a.constants[bits] = a.StaticGlobal(fmt.Sprint("constant", len(a.constants)))
		a.DataAttributes(attr.RODATA | attr.NOPTR)
		for range a.bytes / 8 {
			a.AppendDatum(operand.U64(bits))
		}
	}
	return a.constants[bits]
}

func (a *assembler) newLabel(name string) operand.LabelRef {
	a.labels++
	return operand.LabelRef(fmt.Sprint(name, a.labels))
}

func (a *assembler) here(name string) operand.LabelRef {
	label := a.newLabel(name)
	a.Label(string(label))
	return label
}

// countDown runs body while at least step remains of count, which it uses up.
func (a *assembler) countDown(name string, count reg.Register, step int, body func()) {
	done := a.newLabel("done")
	a.CMPQ(count, operand.U32(step))
	a.JL(done)
	again := a.here(name)
	body()
	a.SUBQ(operand.U32(step), count)
	a.CMPQ(count, operand.U32(step))
	a.JGE(again)
	a.Label(string(done))
}

// eachRecord runs body on count records, and leaves the pointer after them.
func (a *assembler) eachRecord(name string, record, count reg.Register, size int, body func()) {
	done := a.newLabel("done")
	a.TESTQ(count, count)
	a.JZ(done)
	again := a.here(name)
	body()
	a.ADDQ(operand.U32(size), record)
	a.DECQ(count)
	a.JNZ(again)
	a.Label(string(done))
}

// The Go assembler would silently give these registers an AVX-512 encoding.
var highRegister = regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`)

func (a *assembler) source() ([]byte, error) {
	file, err := a.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	source, err := printer.NewGoAsm(printer.Config{Name: "genkernel"}).Print(file)
	if high := highRegister.Find(source); high != nil {
		return nil, fmt.Errorf("%s %s ran out of registers and took %s", a.name, a.float(), high)
	}
	// The signatures that avo saw only mimic the layout of the real ones.
	return regexp.MustCompile(`(?m)^// func .*\n`).ReplaceAll(source, nil), err
}
