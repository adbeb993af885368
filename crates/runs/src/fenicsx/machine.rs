//! A testing machine as `tdp deck` writes it: one spring, from a crosshead to a grip.

use tdp_base::fortran;
use tdp_base::{Context, Result, bail, ensure};
use tdp_specimen::inp::input::{Card, Input};

pub const ELEMENT: &str = "SPRING2";
const FORM: &str = "FEniCSx takes a spring and equations only as `tdp deck --machine-stiffness` writes them; run the deck in CalculiX";

/// A node's id, and its freedom from 1.
type Freedom = (usize, usize);

pub struct Machine {
    pub stiffness: f64,
    pub grip: Freedom,
    pub crosshead: Freedom,
    /// The freedoms that equal the grip's.
    pub tied: Vec<Freedom>,
}

impl Machine {
    pub fn read(input: &Input) -> Result<Option<Self>> {
        let is_spring = |card: &Card| card.parameter("TYPE").as_deref() == Some(ELEMENT);
        let elements = Vec::from_iter(input.cards("ELEMENT").filter(is_spring));
        let [springs, equations] =
            ["SPRING", "EQUATION"].map(|name| Vec::from_iter(input.cards(name)));
        let Some(first) = springs.iter().chain(&equations).chain(&elements).next() else {
            return Ok(None);
        };
        let refusal = |card: &Card| format!("{}: {FORM}", input.place(&card.lines[0]));
        let rows =
            |card: &Card| card.data().map(|line| input.numbers(line)).collect::<Result<Vec<_>>>();
        let ([element], [spring], [_, ..]) = (&elements[..], &springs[..], &equations[..]) else {
            bail!("{}", refusal(first));
        };
        let (nodes, law) = (rows(element)?.concat(), rows(spring)?.concat());
        let has_point = spring.data().last().is_some_and(|line| {
            line.text.contains('.')
                && fortran::real(line.text.trim_end_matches([',', ' '])).is_some()
        });
        let is_its_own = element.parameter("ELSET") == spring.parameter("ELSET");
        let (&[_, grip, crosshead], &[at_grip, at_crosshead, stiffness @ 1e-30..1e30], true) =
            (&nodes[..], &law[..], has_point && is_its_own)
        else {
            bail!("{}", refusal(spring));
        };
        let mut tied = Vec::new();
        for card in &equations {
            for terms in rows(card)?.concat().chunks(7) {
                let follows = match *terms {
                    [2.0, node, freedom, factor, other, its_freedom, opposite] => {
                        let is_tie = [other, its_freedom, -opposite] == [grip, at_grip, factor];
                        let is_known = [1.0, 2.0, 3.0].contains(&freedom) && factor != 0.0;
                        (is_tie && is_known).then_some((node as usize, freedom as usize))
                    }
                    _ => None,
                };
                tied.push(follows.with_context(|| refusal(card))?);
            }
        }
        ensure!(grip != crosshead && !tied.is_empty(), "{}", refusal(element));
        let [grip, crosshead] = [(grip, at_grip), (crosshead, at_crosshead)]
            .map(|(node, freedom)| (node as usize, freedom as usize));
        Ok(Some(Self { stiffness, grip, crosshead, tied }))
    }
}
