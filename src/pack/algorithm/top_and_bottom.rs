//! Step 3: the largest square on top, Top Packing beside it and Bottom Packing below it.

use dashu_base::Abs;
use dashu_int::IBig;

use super::{
    Step,
    disk::{Disk, farthest, half_up},
    shelves::{Layout, Shelves},
};
use crate::pack::packing::{Container, Role, Spot};

pub struct TopAndBottom<'a> {
    disk: &'a Disk,
    containers: Vec<Container>,
    pockets: Vec<Shelves>,
    /// Only the latest subcontainer takes squares.
    subcontainer: Option<Shelves>,
    /// The height of the lowest cut so far.
    cut: IBig,
}

impl<'a> TopAndBottom<'a> {
    pub fn new(disk: &'a Disk) -> Self {
        Self { disk, containers: Vec::new(), pockets: Vec::new(), subcontainer: None, cut: IBig::ZERO }
    }

    /// Section 4.2.2: the largest square goes as high as it can, which leaves a pocket on either side.
    fn place_on_top(&mut self, side: &IBig) -> Option<Spot> {
        let Disk { radius, .. } = self.disk;
        let bottom = self.disk.highest_bottom(side)?;
        let (wall, top) = (half_up(side), &bottom + side);
        // Shelves run parallel to the shorter of a pocket's two straight sides.
        let vertical = self.disk.half_chord(&bottom)? - &wall > *side;
        // Lemma 5 counts on shelves that start at the bottom of the pocket's largest square σ. Beside a
        // square above s* ≈ 1.067 that one is level with the centre, and does not reach the floor.
        let floor = bottom.clone().max(-(self.disk.largest_above(&wall) / 2u8));

        let single =
            Container { role: Role::Single, x: [-&wall, wall.clone()], y: [bottom.clone(), top.clone()] };
        self.containers.push(single);
        for (x, from_right) in [([-radius, -&wall], true), ([wall.clone(), radius.clone()], false)] {
            let pocket = Container { role: Role::Pocket, x, y: [floor.clone(), top.clone()] };
            let layout = Layout { vertical, from_right, from_top: false };
            self.pockets.push(Shelves::new(self.containers.len(), &pocket, layout));
            self.containers.push(pocket);
        }
        self.cut = bottom.clone();
        Some(Spot { x: -wall, y: bottom, container: 0 })
    }

    /// Sections 4.2.3 and 4.2.4: a slice as high as its first square, which goes as far left as it can.
    fn place_in_new_subcontainer(&mut self, side: &IBig) -> Option<Spot> {
        let bottom = &self.cut - side;
        let left = -self.disk.half_chord(&farthest(&bottom, side))?;
        // Each shelf is filled from the longer cut, which is the one nearer to the centre.
        let from_top = (&self.cut).abs() < (&bottom).abs();
        let (x, y) = ([left, self.disk.radius.clone()], [bottom.clone(), self.cut.clone()]);
        let container = Container { role: Role::Subcontainer, x, y };
        let layout = Layout { vertical: true, from_right: false, from_top };
        let mut shelves = Shelves::new(self.containers.len(), &container, layout);

        let spot = shelves.place(self.disk, side)?;
        self.containers.push(container);
        self.subcontainer = Some(shelves);
        self.cut = bottom;
        Some(spot)
    }
}

impl Step for TopAndBottom<'_> {
    fn place(&mut self, side: &IBig) -> Option<Spot> {
        if self.containers.is_empty() {
            return self.place_on_top(side);
        }
        let mut open = self.pockets.iter_mut().chain(&mut self.subcontainer);
        open.find_map(|shelves| shelves.place(self.disk, side))
            .or_else(|| self.place_in_new_subcontainer(side))
    }

    fn into_containers(self: Box<Self>) -> Vec<Container> {
        self.containers
    }
}
