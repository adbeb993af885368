//! Where a card defines a name, and where it refers to one.

use crate::inp::input::Card;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Thing {
    /// By its number, or a set of them by its name.
    Node,
    Element,
    Surface,
    Orientation,
    Amplitude,
    Material,
    Interaction,
    TimePoints,
}
use Thing::*;

impl Thing {
    pub fn name(self) -> &'static str {
        match self {
            Node => "node set",
            Element => "element set",
            Surface => "*SURFACE",
            Orientation => "*ORIENTATION",
            Amplitude => "*AMPLITUDE",
            Material => "*MATERIAL",
            Interaction => "*SURFACE INTERACTION",
            TimePoints => "*TIME POINTS",
        }
    }

    /// 0 for nodes and 1 for elements, which alone have numbers.
    pub fn numbering(self) -> Option<usize> {
        [Node, Element].iter().position(|&own| own == self)
    }
}

/// What a card defines, and the parameter that names it.
pub fn definition(card: &Card) -> Option<(Thing, &'static str)> {
    Some(match &*card.keyword {
        "NODE" | "NSET" => (Node, "NSET"),
        "ELEMENT" | "ELSET" => (Element, "ELSET"),
        "SURFACE" => (Surface, "NAME"),
        "ORIENTATION" => (Orientation, "NAME"),
        "AMPLITUDE" => (Amplitude, "NAME"),
        "MATERIAL" => (Material, "NAME"),
        "SURFACEINTERACTION" => (Interaction, "NAME"),
        "TIMEPOINTS" => (TimePoints, "NAME"),
        _ => return None,
    })
}

/// What a parameter's value names.
pub fn in_parameter(card: &Card, name: &str) -> Option<Thing> {
    if let Some((thing, _)) = definition(card).filter(|own| own.1 == name) {
        return Some(thing);
    }
    Some(match name {
        "NSET" | "PINNSET" | "REFNODE" | "ROTNODE" | "NODE" => Node,
        "ELSET" | "ELEMENT" => Element,
        "SURFACE" | "SLAVE" => Surface,
        "MASTER" if !["BOUNDARY", "TEMPERATURE"].contains(&&*card.keyword) => Surface,
        "ORIENTATION" => Orientation,
        "AMPLITUDE" if card.keyword != "STEP" => Amplitude,
        "MATERIAL" => Material,
        "INTERACTION" => Interaction,
        "TIMEPOINTS" => TimePoints,
        _ => return None,
    })
}

/// Which cells of a card's data lines name something, and what each may name.
#[derive(Clone, Copy)]
pub enum Data {
    Nothing,
    /// So many at the start of each line.
    First(usize, &'static [Thing]),
    /// A node, its freedom and a factor, again and again.
    Terms,
    /// It may name nodes or elements in a way that is not read.
    Unknown,
}

/// Their data has no names, and no numbers of nodes or elements.
const PLAIN: &str = "HEADING MATERIAL ELASTIC PLASTIC CYCLICHARDENING CREEP DENSITY EXPANSION DAMPING \
    CONDUCTIVITY SPECIFICHEAT HYPERELASTIC HYPERFOAM DEFORMATIONPLASTICITY RATEDEPENDENT USERMATERIAL DEPVAR \
    SOLIDSECTION SHELLSECTION MEMBRANESECTION BEAMSECTION BEAMGENERALSECTION SPRING DASHPOT MASS GAP \
    ORIENTATION DISTRIBUTIONTABLE TRANSFORM AMPLITUDE TIMEPOINTS PHYSICALCONSTANTS RIGIDBODY COUPLING KINEMATIC \
    DISTRIBUTING SURFACEINTERACTION SURFACEBEHAVIOR FRICTION CONTACTDAMPING CLEARANCE PRE-TENSIONSECTION \
    STEP ENDSTEP STATIC DYNAMIC VISCO FREQUENCY BUCKLE HEATTRANSFER COUPLEDTEMPERATURE-DISPLACEMENT \
    CONTROLS RESTART PREPRINT MONITOR";

pub fn in_data(card: &Card) -> Data {
    let kind = card.parameter("TYPE").unwrap_or_default();
    match (&*card.keyword, &*kind) {
        (
            "BOUNDARY"
            | "CLOAD"
            | "CFLUX"
            | "TEMPERATURE"
            | "NODALTHICKNESS"
            | "DISTRIBUTINGCOUPLING",
            _,
        )
        | ("SURFACE", "NODE")
        | ("INITIALCONDITIONS", "TEMPERATURE" | "VELOCITY" | "DISPLACEMENT")
            if card.parameter("LINTEMP").is_none() =>
        {
            Data::First(1, &[Node])
        }
        ("DLOAD" | "DFLUX", _) => Data::First(1, &[Element, Surface]),
        ("DSLOAD", _) => Data::First(1, &[Surface, Element]),
        ("SURFACE", "" | "ELEMENT") | ("DISTRIBUTION", _) => Data::First(1, &[Element]),
        ("CONTACTPAIR" | "TIE", _) => Data::First(2, &[Surface]),
        ("NSET", _) | ("ELSET", _) => {
            let count = if card.parameter("GENERATE").is_some() { 2 } else { usize::MAX };
            Data::First(count, if card.keyword == "NSET" { &[Node] } else { &[Element] })
        }
        ("EQUATION", _) if card.parameters().next().is_none() => Data::Terms,
        (keyword, _)
            if card.is_request()
                || keyword.is_empty()
                || PLAIN.split(' ').any(|own| own == keyword) =>
        {
            Data::Nothing
        }
        _ => Data::Unknown,
    }
}

impl Data {
    /// What the cell at `index` of a line of `count` may name.
    pub fn at(self, index: usize, count: usize) -> &'static [Thing] {
        match self {
            Self::First(first, things) if index < first => things,
            Self::Terms if count > 1 && index.is_multiple_of(3) => &[Node],
            _ => &[],
        }
    }
}
