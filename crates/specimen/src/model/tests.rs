use super::Model;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use std::fs;

const CAE: &str = include_str!("../../../../tests/data/decks/cae.inp");

/// The first file is the deck.
fn read(files: &[(String, String)]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let model = Model::read(&folder.path().join(&files[0].0)).map_err(|error| error.to_string())?;
    Ok(model.input.all_cards().map(|card| card.text()).collect())
}

fn flat(deck: &str) -> Result<String, String> {
    read(&[("deck.inp".into(), deck.into())])
}

/// `count` files, each of which includes the next so many `times`.
fn nested(count: usize, times: usize) -> Vec<(String, String)> {
    let text = |i| format!("*INCLUDE, INPUT={}.inp\n", i + 1).repeat(times);
    let last = || "*NODE\n1, 0, 0, 0\n".into();
    (0..count).map(|i| (format!("{i}.inp"), if i + 1 < count { text(i) } else { last() })).collect()
}

#[test]
fn what_needs_no_change_keeps_its_text() {
    let once = flat(CAE).unwrap();
    assert!(!once.to_uppercase().contains("INSTANCE"));
    assert_eq!(flat(&once).unwrap(), once);
}

#[test]
fn what_calculix_takes_or_only_prints_is_not_refused() {
    let deck = "*Heading of it\n*Modal dynamics\n*Temperature, op=New\n*Face print\nFLUX\n*El file, freq=2\nS\n";
    assert_eq!(
        flat(deck).unwrap(),
        "*Heading of it\n*MODAL DYNAMIC\n*Temperature, op=New\n*El file\nS\n"
    );
}

#[test]
fn a_number_never_reaches_into_another_scope() {
    let with_a_point = CAE.replace("*End Assembly", "*Node\n1, -5., 0., 0.\n*End Assembly");
    assert!(flat(&with_a_point).unwrap().contains("\n21, -5., 0., 0.\n"));
    let beyond = with_a_point.replace("1, 20, 1", "1, 21, 1");
    assert!(flat(&beyond).unwrap_err().contains("STRIP-1 has no node 21"));
    let rigid =
        with_a_point.replace("*End Assembly", "*Rigid Body, ref node=1, nset=Held\n*End Assembly");
    for support in ["1, ENCASTRE", "1, 5", "1, 1, 6"] {
        assert!(flat(&rigid.replace("Held, 1, 1", support)).unwrap_err().contains("ROT NODE"));
    }
    assert!(flat(&rigid.replace("Held, 1, 1", "1, PINNED")).unwrap().contains("\n21, 3, 3\n"));
}

#[test]
fn a_few_lines_cannot_fill_the_memory() {
    assert_eq!(read(&nested(13, 1)).unwrap(), "*NODE\n1, 0, 0, 0\n");
    assert!(read(&nested(9, 10)).unwrap_err().contains("10000 times"));
    assert!(flat("*INCLUDE, INPUT=./deck.inp\n").unwrap_err().contains("include each other"));

    let far = "*NODE, NSET=A\n1\n999999999\n*NSET, NSET=B, GENERATE\n1, 999999999\n";
    let loaded = format!("{far}{}*CLOAD\nB, 1, 5.\n", "*NSET, NSET=B\nB, A\n".repeat(30));
    assert!(flat(&loaded).unwrap().ends_with("*CLOAD\n1, 1, 5.\n999999999, 1, 5.\n"));
    let doubling = (0..40).map(|i| format!("*NSET, NSET=S{}\nS{i}, S{i}\n", i + 1));
    let deck = format!("*NODE, NSET=S0\n1\n{}", String::from_iter(doubling));
    assert!(flat(&deck).unwrap_err().contains("which is the limit"));

    let elements = String::from_iter((1..=1000).map(|id| format!("{id}, 1, 2, 3, 4\n")));
    let instances = (0..20_001).map(|i| format!("*INSTANCE, NAME=I{i}, PART=P\n*END INSTANCE\n"));
    let deck = format!("*PART, NAME=P\n*ELEMENT, TYPE=C3D4\n{elements}*END PART\n");
    assert!(
        flat(&(deck + &String::from_iter(instances))).unwrap_err().contains("20000000 elements")
    );
}

#[test]
fn a_smooth_step_is_its_polynomial() {
    let table = flat("*AMPLITUDE, NAME=A, DEFINITION=SMOOTH STEP\n0, 0, 4, 2, 8, 1\n").unwrap();
    // At a quarter, x³ (10 − 15 x + 6 x²) is 53/512.
    for row in ["0, 0", "1, 0.20703125", "2, 1", "4, 2", "5, 1.896484375", "8, 1"] {
        assert!(table.lines().any(|line| line == row), "{row}");
    }
}

#[test]
fn a_damaged_deck_is_read_or_refused() {
    let words = [
        "",
        "0",
        "-1",
        "1e999",
        "4294967296",
        "Strip-1.",
        "Strip-1.7",
        "XSYMM",
        "\"",
        "é",
        "generate",
        "type=VELOCITY",
        "instance=Strip-1",
        "*Node",
        "*End Step",
        "ref node=Held",
    ];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(21);
    let mut below = |count: usize| random.next_u64() as usize % count;
    let mut refused = 0;
    for _ in 0..2000 {
        let mut lines = Vec::from_iter(CAE.lines().map(|line| Vec::from_iter(line.split(','))));
        for _ in 0..=below(3) {
            let [at, other] = [0; 2].map(|_| below(lines.len()));
            let (cell, word) = (below(lines[at].len()), words[below(words.len())]);
            match below(4) {
                0 => drop(lines.remove(at)),
                1 => lines.swap(at, other),
                2 => lines[at].push(word),
                _ => lines[at][cell] = word,
            }
        }
        let deck = String::from_iter(lines.iter().map(|cells| cells.join(",") + "\n"));
        if let Err(message) = flat(&deck) {
            assert!(message.contains("deck.inp"), "{message}");
            refused += 1;
        }
    }
    assert!((500..1900).contains(&refused), "{refused}");
}
