//! What `tdp run` needs of one step in a restart file.
//!
//! Versions add records here and there, so the later ones are found by their lengths, and every
//! length is checked: a layout that is not known is an error, never a wrong mesh.

use super::records::{Record, Records};
use tdp_base::{Context, Result, ensure};

/// A `*NODE PRINT` or `*EL PRINT` request, which later steps inherit.
pub struct Request {
    pub of_nodes: bool,
    pub set: String,
    pub variable: String,
    /// `T` with the totals, `O` the totals only.
    pub totals: char,
    pub global: bool,
}

pub struct StoredMaterial {
    pub name: String,
    /// Those of the first temperature.
    pub constants: Vec<f64>,
    pub temperatures: i32,
}

pub struct Step {
    pub number: usize,
    /// The total time at its end.
    pub time: f64,
    /// By number, from 1.
    pub positions: Vec<[f64; 3]>,
    /// Each one's number, CalculiX's label for its type, and where its nodes start in `nodes`.
    /// Those that `*MODEL CHANGE` has removed are among them, as they are in a deck.
    pub elements: Vec<(usize, String, usize)>,
    pub nodes: Vec<i32>,
    /// Each name, with `N` or `E` added, and its members.
    pub sets: Vec<(String, Vec<i32>)>,
    pub requests: Vec<Request>,
    pub user_materials: Vec<StoredMaterial>,
    /// State variable 1 at each point of each element, by number; `None` if the state was left out.
    pub p: Option<Vec<Vec<f64>>>,
    /// Whether there is a `*PLASTIC`, without which PEEQ is not printed.
    pub has_plastic: bool,
    /// Whether the model has penalty contact.
    pub has_contact: bool,
    /// Whether it has energies for the springs of node contact.
    pub has_contact_energy: bool,
    /// Whether the step left CalculiX without iterations, as `*FREQUENCY` does.
    pub linear: bool,
    /// FREQUENCY of the `*RESTART, WRITE` in force, and the record that it starts.
    pub writing: (i32, Record),
}

/// The records that end every step: mean forces, output format, time and restart settings.
const ENDING: [usize; 4] = [16, 4, 8, 8];

pub fn is_whole(records: &[Record]) -> bool {
    records.last_chunk().is_some_and(|last| last.map(|record| record.length) == ENDING)
}

struct Cursor<'a> {
    file: &'a mut Records,
    left: &'a [Record],
}

impl Cursor<'_> {
    fn skip(&mut self, count: usize) -> Result<()> {
        self.left = self.left.get(count..).context("it has too few records")?;
        Ok(())
    }

    /// The next record, which must hold `count` items of `size` bytes.
    fn next(&mut self, count: usize, size: usize) -> Result<Record> {
        let record = *self.left.first().context("it has too few records")?;
        ensure!(
            count.checked_mul(size) == Some(record.length),
            "a record has an unexpected length"
        );
        self.skip(1)?;
        Ok(record)
    }

    fn integers(&mut self, count: usize) -> Result<Vec<i32>> {
        let record = self.next(count, 4)?;
        Ok(self.file.integers(record)?)
    }

    fn reals(&mut self, count: usize) -> Result<Vec<f64>> {
        let record = self.next(count, 8)?;
        Ok(self.file.reals(record)?)
    }

    fn texts(&mut self, count: usize, width: usize) -> Result<Vec<String>> {
        let record = self.next(count, width)?;
        Ok(self.file.texts(record, width)?)
    }

    /// Records of one integer each, with negative ones as 0.
    fn counts<const N: usize>(&mut self) -> Result<[usize; N]> {
        let mut counts = [0; N];
        for count in &mut counts {
            *count = self.integers(1)?[0].max(0) as usize;
        }
        Ok(counts)
    }

    /// Moves to the next run of records with these lengths.
    fn find<const N: usize>(&mut self, lengths: [usize; N]) -> Result<()> {
        let fits = |run: &[Record]| run.iter().map(|record| record.length).eq(lengths);
        self.skip(self.left.windows(N).position(fits).context("a record is missing")?)
    }
}

/// The sizes at the head of a step.
struct Sizes {
    number: usize,
    sets: usize,
    members: usize,
    nodes: usize,
    elements: usize,
    connections: usize,
    /// The most points of an element, the most freedoms of a node, and the most layers.
    most: [usize; 3],
    materials: usize,
    temperatures: usize,
    constants: usize,
    requests: usize,
    variables: usize,
    has_plastic: bool,
    /// 0 for penalty contact of nodes, 1 of faces.
    contact: i32,
    has_contact_energy: bool,
    linear: bool,
    /// The records of constraints, loads and initial stress.
    loads: usize,
}

impl Sizes {
    fn read(at: &mut Cursor) -> Result<Self> {
        let [number, sets, members, _, _, _, _, _, nodes, elements, _, connections] =
            at.counts()?;
        let most = at.integers(3)?;
        let [_, _, _, _, couplings, _, materials, temperatures, _, constants] = at.counts()?;
        // What is added to the head goes before the nine counts that precede four integers.
        at.find([4, 4, 4, 4, 4, 4, 4, 4, 4, 16])?;
        let [amplitudes, _, requests, _, _, _, _, _, _] = at.counts()?;
        at.skip(2)?;
        let linear = at.integers(2)?[0] < 2;
        let [energy, plastic, _, variables, springs, prestress] = at.counts()?;
        let contact = at.integers(1)?[0];
        at.skip(if contact == 1 { 4 } else { 2 })?;
        let loads = 30 + 3 * amplitudes.min(1) + 3 * couplings.min(1) + prestress.min(1);
        Ok(Self {
            number,
            sets,
            members,
            nodes,
            elements,
            connections,
            most: [0, 1, 2].map(|i| most[i].clamp(1, 1000) as usize),
            materials,
            temperatures,
            constants,
            requests,
            variables,
            has_plastic: plastic > 0,
            contact,
            has_contact_energy: energy == 1 && springs > 0 && contact != 1,
            linear,
            loads,
        })
    }
}

impl Step {
    /// `records` are those of a whole step, after its version.
    pub fn read(file: &mut Records, records: &[Record]) -> Result<Self> {
        let mut at = Cursor { file, left: records };
        let sizes = Sizes::read(&mut at)?;
        let sets = sets(&mut at, &sizes)?;
        at.skip(1)?;
        let positions = at.reals(3 * sizes.nodes)?.as_chunks().0.to_vec();
        let nodes = at.integers(sizes.connections)?;
        let (starts, labels) = (at.integers(sizes.elements)?, at.texts(sizes.elements, 8)?);
        // -1 stands for no element, and -2 - start for a removed one.
        let start = |at: i32| usize::try_from(if at < -1 { -2 - at } else { at }).ok();
        let elements = (1..)
            .zip(labels.into_iter().zip(starts))
            .filter_map(|(id, (label, at))| Some((id, label, start(at)?)))
            .collect();
        at.skip(sizes.loads)?;
        let requests = requests(&mut at, &sizes)?;
        at.skip(1)?;
        let user_materials = user_materials(&mut at, &sizes)?;

        let from_end = |count: usize| records[records.len() - count];
        let state = from_end(if sizes.contact == 1 { 9 } else { 6 });
        Ok(Self {
            number: sizes.number,
            time: file.reals(from_end(2))?[0],
            positions,
            elements,
            nodes,
            sets,
            requests,
            user_materials,
            p: first_variable(file, state, &sizes)?,
            has_plastic: sizes.has_plastic,
            has_contact_energy: sizes.has_contact_energy,
            linear: sizes.linear,
            has_contact: (0..=1).contains(&sizes.contact),
            writing: (file.integers(from_end(1))?[0], from_end(1)),
        })
    }
}

fn sets(at: &mut Cursor, sizes: &Sizes) -> Result<Vec<(String, Vec<i32>)>> {
    let names = at.texts(sizes.sets, 81)?;
    let (firsts, lasts) = (at.integers(sizes.sets)?, at.integers(sizes.sets)?);
    let members = (0..sizes.members).map(|_| Ok(at.integers(1)?[0])).collect::<Result<Vec<_>>>()?;
    let between = |(first, last): (i32, i32)| {
        members.get(first.max(1) as usize - 1..last.max(0) as usize).unwrap_or_default().to_vec()
    };
    Ok(names.into_iter().zip(firsts.into_iter().zip(lasts).map(between)).collect())
}

fn requests(at: &mut Cursor, sizes: &Sizes) -> Result<Vec<Request>> {
    // Other keywords ask for these, and are inherited apart.
    const OTHERS: [&str; 8] = ["CSTR", "CDIS", "CELS", "CNUM", "CF", "CFN", "CFS", "SOF"];
    let (labels, sets) = (at.texts(sizes.requests, 6)?, at.texts(sizes.requests, 81)?);
    let request = |(label, set): (String, String)| {
        let variable = label.get(..4)?.trim_end();
        Some(Request {
            of_nodes: set.ends_with('N'),
            set: set.strip_suffix(['N', 'E']).filter(|_| !OTHERS.contains(&variable))?.to_owned(),
            variable: variable.to_owned(),
            totals: label.chars().nth(4)?,
            global: label.ends_with('G'),
        })
    };
    Ok(labels.into_iter().zip(sets).filter_map(request).collect())
}

fn user_materials(at: &mut Cursor, sizes: &Sizes) -> Result<Vec<StoredMaterial>> {
    // Each temperature of each material has a row: itself, then the constants.
    let each = (sizes.constants + 1) * sizes.temperatures;
    let table = at.reals(each.saturating_mul(sizes.materials))?;
    let kinds = at.integers(2 * sizes.materials)?;
    let [_, freedoms, layers] = sizes.most;
    at.find([80 * sizes.materials, 4 * layers * sizes.elements, 8 * (freedoms + 1) * sizes.nodes])?;
    let material = |(i, name): (usize, String)| {
        let count = usize::try_from(-100 - i64::from(kinds[2 * i])).ok()?;
        let constants = table.get(i * each + 1..)?.get(..count)?.to_vec();
        Some(StoredMaterial { name, constants, temperatures: kinds[2 * i + 1] })
    };
    Ok(at.texts(sizes.materials, 80)?.into_iter().enumerate().filter_map(material).collect())
}

/// Where the state was left out, `record` is the strain or the energy, which are shorter.
fn first_variable(
    file: &mut Records,
    record: Record,
    sizes: &Sizes,
) -> Result<Option<Vec<Vec<f64>>>> {
    let each = sizes.variables * sizes.most[0];
    if each == 0 || record.length / 8 / each < sizes.elements {
        return Ok(None);
    }
    let state = file.reals(record)?;
    let first = |element: &[f64]| element.iter().copied().step_by(sizes.variables).collect();
    Ok(Some(state.chunks(each).take(sizes.elements).map(first).collect()))
}
