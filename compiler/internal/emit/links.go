package emit

import (
	"fmt"
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"
)

func (w sideWriter) linkName(descent bool, band int) string {
	return fmt.Sprint(w.name(map[bool]string{true: "spread", false: "gather"}[descent]), "Band", band)
}

// links writes, for each linked band, the copying of its parents' reaches and
// the adding up of its values.
func (w sideWriter) links() {
	element := func(index int32) *jen.Statement { return jen.Id("flow").Index(jen.Lit(int(index))) }
	function := func(name, doc string, body []jen.Code) {
		w.file.Line().Comment(name + " " + doc)
		w.file.Func().Id(name).Params(jen.Id("flow").Add(arrayType(w.Size))).Block(body...)
	}
	for i, band := range w.Bands {
		if band.Link == nil {
			continue
		}
		var copies, sums []jen.Code
		for _, run := range band.Link {
			stretch := func(start int32) jen.Code {
				if run.Length == 1 {
					return element(start)
				}
				return jen.Op("*").Add(asArray(run.Length, jen.Id("flow").Index(jen.Lit(int(start)).Op(":"))))
			}
			copies = append(copies, jen.Add(stretch(run.Child)).Op("=").Add(stretch(run.Parent)))
		}
		totals := map[int32]*jen.Statement{}
		for lane, parent := range band.Parents {
			if totals[parent] == nil {
				totals[parent] = element(parent)
			}
			totals[parent].Op("+").Add(element(band.Parent + lane))
		}
		for _, parent := range slices.Sorted(maps.Keys(totals)) {
			sums = append(sums, element(parent).Op("=").Add(totals[parent]))
		}
		function(w.linkName(true, i), "hands the parents' reaches to their infosets.", copies)
		function(w.linkName(false, i), "adds the infosets' values to their parents' losses.", sums)
	}
}
