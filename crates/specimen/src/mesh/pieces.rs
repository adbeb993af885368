//! The parts of a mesh that share no node.

use super::grid::Mesh;

/// The number of elements in each piece, largest first.
pub fn sizes(mesh: &Mesh) -> Vec<usize> {
    fn root(parents: &mut [usize], mut node: usize) -> usize {
        while parents[node] != node {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        node
    }
    let mut parents: Vec<usize> = (0..mesh.points.len()).collect();
    for element in &mesh.elements {
        for pair in element.nodes.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|node| root(&mut parents, node));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut sizes = vec![0; mesh.points.len()];
    mesh.elements.iter().for_each(|element| sizes[root(&mut parents, element.nodes[0])] += 1);
    sizes.retain(|&size| size > 0);
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    sizes
}
