//! What a column is, from its name in English, German or French.

use crate::table::heading::bare_name;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Strain,
    /// A change of length on the specimen.
    Elongation,
    /// The machine's movement.
    Travel,
    Stress,
    Force,
    /// Something else, though its name may be like one of those.
    Other,
}

/// The first that fits counts. A word with a star may be part of a longer one.
const WORDS: [(Role, &str); 6] = [
    (
        Role::Other,
        "time *zeit temps *rate speed *geschwindigkeit vitesse transverse lateral quer* transversale \
         breiten* command setpoint soll* consigne temp*",
    ),
    (Role::Strain, "*strain* eps epsilon exx e11 *dehnung* déformation deformation stauchung"),
    (Role::Stress, "*stress* sig sigma sxx s11 *spannung* contrainte"),
    (Role::Force, "force load loadcell *kraft* last belastung charge effort"),
    (
        Role::Elongation,
        "extenso* ext elongation élongation allongement längenänderung laengenaenderung \
         langenanderung verlängerung verlaengerung verlangerung standardweg verformung dl",
    ),
    (
        Role::Travel,
        "extension displacement disp travel stroke position crosshead grip *weg traverse* \
         verschiebung déplacement deplacement course",
    ),
];

/// Without its accented letters, which a wrong encoding may have spoilt.
fn skeleton(text: &str) -> String {
    let spelled = text.replace('ε', "eps").replace('σ', "sig").replace('δ', "d");
    spelled.replace(|c: char| !c.is_ascii(), "")
}

pub fn role(name: &str) -> Option<Role> {
    let name = skeleton(&bare_name(name).replace('\u{a0}', " "));
    let words = Vec::from_iter(name.split([' ', '.', ':']));
    let fits = |pattern: &str| {
        let stem = skeleton(pattern.trim_matches('*'));
        let fits_word = |word: &str| match (pattern.starts_with('*'), pattern.ends_with('*')) {
            (true, true) => word.contains(&stem),
            (true, false) => word.ends_with(&stem),
            (false, true) => word.starts_with(&stem),
            (false, false) => word == stem,
        };
        let unnumbered =
            |word: &str| fits_word(word.trim_end_matches(|c: char| c.is_ascii_digit()));
        words.iter().any(|word| fits_word(word) || unnumbered(word))
    };
    WORDS.iter().find(|(_, patterns)| patterns.split_whitespace().any(fits)).map(|entry| entry.0)
}

#[cfg(test)]
mod tests {
    use super::{Role::*, role};

    #[test]
    fn machines_names_are_known() {
        for (names, expected) in [
            ("Standard force;Standardkraft;Ch 1 Load;Charge (N);Prüfkraft_kN", Some(Force)),
            ("Tensile strain (Extension);Nominelle Dehnung;DÉFORMATION;ε", Some(Strain)),
            ("Tensile stress;Zugspannung;Contrainte;σ [MPa];S11", Some(Stress)),
            ("Längenänderung;L\u{fffd}ngen\u{fffd}nderung;LÃ¤ngenÃ¤nderung", Some(Elongation)),
            ("Ext.1;Extensometer 2;Allongement;ΔL", Some(Elongation)),
            ("Grip to grip separation;Traversenweg;Stroke;Déplacement", Some(Travel)),
            ("Strain rate;Querdehnung;Prüfzeit;Axial force command", Some(Other)),
            ("Remarks;Specimen;Signal", None),
        ] {
            names.split(';').for_each(|name| assert_eq!(role(name), expected, "{name}"));
        }
    }
}
