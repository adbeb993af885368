//! Puts each instance of a part in its place.

use super::body::Body;
use super::frame::Frame;
use super::outline::Outline;
use crate::inp::input::{Card, Input};
use tdp_base::{Result, ensure};

const MOST_NAMES: usize = 10;

/// The whole model, whose ids may clash, and a warning of the parts that it lacks.
pub fn assemble(input: &Input, outline: &Outline) -> Result<(Body, Option<String>)> {
    let mut whole = Body::default();
    // A part that is not used is not read, and so cannot be refused.
    let mut bodies: Vec<Option<Body>> = outline.parts.iter().map(|_| None).collect();
    for instance in &outline.instances {
        let part = match &mut bodies[instance.part] {
            Some(body) => body,
            unread => unread.insert(Body::read(input, &outline.parts[instance.part].cards)?),
        };
        let own = Body::read(input, &instance.cards)?;
        ensure!(
            part.mesh.elements.is_empty() || !has(&instance.cards, "NODE"),
            "{}: both this instance and its part have a mesh",
            instance.place
        );
        whole.append(part, instance.frame);
        whole.append(&own, instance.frame);
    }
    let rest = Body::read(input, &outline.rest)?;
    if outline.instances.is_empty() {
        whole = rest;
    } else {
        whole.append(&rest, Frame::default());
    }

    let unused = outline.parts.iter().zip(&bodies).filter(|(_, body)| body.is_none());
    let unused: Vec<_> =
        unused.map(|(part, _)| part).filter(|part| has(&part.cards, "ELEMENT")).collect();
    // Neper, for one, writes a part and no assembly.
    if let ([only], [], []) = (&unused[..], &outline.instances[..], &whole.mesh.elements[..]) {
        whole.append(&Body::read(input, &only.cards)?, Frame::default());
        return Ok((whole, None));
    }
    let mut names: Vec<_> =
        unused.iter().take(MOST_NAMES).map(|part| format!("{:?}", part.name)).collect();
    if unused.len() > MOST_NAMES {
        names.push(format!("and {} more", unused.len() - MOST_NAMES));
    }
    let warning = format!("parts with no *INSTANCE are left out: {}", names.join(", "));
    Ok((whole, (!unused.is_empty()).then_some(warning)))
}

fn has(cards: &[Card], keyword: &str) -> bool {
    cards.iter().any(|card| card.keyword == keyword)
}
