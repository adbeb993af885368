"""Runs a specimen in Kratos, from the .json of its name, and writes its curve."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import KratosMultiphysics as Kratos
import KratosMultiphysics.GeoMechanicsApplication  # It registers the UMAT law.
from KratosMultiphysics.StructuralMechanicsApplication.structural_mechanics_analysis import (
    StructuralMechanicsAnalysis,
)

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from tensile import Refusal, command
from tensile.curve import Increment, unconverged
from tensile.library import check_material, has_switch, is_crystal

# With another value Kratos still ends well, on another curve.
NEEDED_SETTINGS = {
    "analysis_type": "non_linear",
    "use_old_stiffness_in_first_iteration": True,
    "compute_reactions": True,
}
# The constant which says that shears arrive as 12, 23, 13.
SHEAR_ORDER = 25


class TensileAnalysis(StructuralMechanicsAnalysis):
    def __init__(self, job: command.Job) -> None:
        self.job = job
        parameters = Kratos.Parameters(job.input.read_text())
        settings = parameters["solver_settings"]
        materials = settings["material_import_settings"]["materials_filename"]
        materials.SetString(str(job.input.parent / materials.GetString()))
        super().__init__(Kratos.Model(), parameters)
        check_settings(json.loads(settings.WriteJsonString()), job.specimen)
        self.specimen = self.model[settings["model_part_name"].GetString()]
        self.add_mesh()

    def add_mesh(self) -> None:
        mesh, placeholder = self.job.mesh, Kratos.Properties(0)
        for number, position in mesh.nodes.items():
            self.specimen.CreateNewNode(number, *position)
        for number, nodes in enumerate(mesh.elements, 1):
            kind = f"SmallDisplacementElement3D{len(nodes)}N"
            self.specimen.CreateNewElement(kind, number, nodes, placeholder)
        for name, members in mesh.sets.items():
            self.specimen.CreateSubModelPart(name).AddNodes(sorted(members))
        # They carry a POINT_LOAD, if the input gives one.
        pulled = self.specimen.GetSubModelPart("PULLED")
        for node in sorted(mesh.sets["PULLED"]):
            pulled.CreateNewCondition("PointLoadCondition3D1N", node, [node], placeholder)

    def ModifyInitialProperties(self) -> None:
        name, constants, state = map(
            Kratos.KratosGlobals.GetVariable, ["UDSM_NAME", "UMAT_PARAMETERS", "STATE_VARIABLES"]
        )
        materials = {
            element.Properties.Id: element.Properties for element in self.specimen.Elements
        }
        for material in materials.values():
            if material.Has(name):
                material[name] = str(self.job.library)
                check_constants(self.job, list(material[constants]), len(material[state]))

    def increments(self) -> Iterator[Increment]:
        """In place of Kratos's own loop, which goes on after a step that did not converge."""
        self.step(0)
        nodes = self.specimen.Nodes
        if any(node.GetSolutionStepValue(Kratos.DISPLACEMENT).norm_2() for node in nodes):
            raise Refusal(
                "the first step must have no load, since Kratos takes its strain as stress-free; "
                "start one step before time 0"
            )
        number = 0
        while self.KeepAdvancingSolutionLoop():
            number += 1
            yield self.step(number)
        self.Finalize()

    def step(self, number: int) -> Increment:
        self.time = self._AdvanceTime()
        self.InitializeSolutionStep()
        converged = self.SolveSolutionStep()
        iterations = self.specimen.ProcessInfo[Kratos.NL_ITERATION_NUMBER]
        if not converged:
            raise unconverged(number, iterations)
        self.FinalizeSolutionStep()
        self.OutputSolutionStep()
        gauge, nodes = self.job.gauge, self.specimen.Nodes
        strain = gauge.strain(lambda node: nodes[node].GetSolutionStepValue(Kratos.DISPLACEMENT_X))
        stress = gauge.stress(lambda node: nodes[node].GetSolutionStepValue(Kratos.REACTION_X))
        return Increment(self.time, strain, stress, iterations)


def check_settings(settings: dict[str, Any], specimen: str) -> None:
    for name, value in NEEDED_SETTINGS.items():
        # The bar is there to show what this one does.
        if specimen == "bar" and name == "use_old_stiffness_in_first_iteration":
            continue
        if settings[name] != value:
            raise Refusal(f'the solver_settings need "{name}": {json.dumps(value)}')


def check_constants(job: command.Job, constants: list[float], state_variables: int) -> None:
    check_material(job.library, constants, state_variables)
    # The crystal's self-test is there to show what the order does.
    is_checked = is_crystal(constants) and job.specimen != "crystal"
    if is_checked and not has_switch(job.library, constants, SHEAR_ORDER):
        raise Refusal(f"a crystal needs the constant {SHEAR_ORDER}, for Kratos's order of shears")


def prepare(job: command.Job) -> Iterator[Increment]:
    analysis = TensileAnalysis(job)
    analysis.Initialize()
    return analysis.increments()


if __name__ == "__main__":
    options = command.parser(__doc__).parse_args()
    Kratos.Logger.GetDefaultOutput().SetSeverity(Kratos.Logger.Severity.WARNING)
    command.run(options, Path(__file__).resolve().with_name(f"{options.specimen}.json"), prepare)
