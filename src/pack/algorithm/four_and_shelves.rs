//! Steps 1 and 2: the four largest squares get a container each, and a fifth container takes the rest.

use dashu_int::IBig;

use super::{
    Step,
    disk::Disk,
    shelves::{Layout, Shelves},
};
use crate::pack::packing::{Container, Role, Spot};

pub struct FourAndShelves<'a> {
    disk: &'a Disk,
    containers: Vec<Container>,
    /// The containers of the four largest squares that are still empty, the next one last.
    singles: Vec<Shelves>,
    rest: Shelves,
}

impl<'a> FourAndShelves<'a> {
    /// Step 1: a square of 1.388 at the centre, with a square of 0.295 on each of its sides.
    pub fn around_centre(disk: &'a Disk) -> Self {
        let inner: IBig = &disk.radius * 694 / 1000;
        let small: IBig = &disk.radius * 295 / 1000;
        let outer = &inner + &small;
        let middle = || [-(&small / 2u8), &small - &small / 2];
        let (before, after) = (|| [-&outer, -&inner], || [inner.clone(), outer.clone()]);
        let centre = || [-&inner, inner.clone()];
        let four = [[middle(), after()], [after(), middle()], [middle(), before()], [before(), middle()]];
        Self::new(disk, four, [centre(), centre()])
    }

    /// Step 2: four squares of 1/√2 that meet at the centre, and the largest square above them, of √2/5.
    pub fn in_quadrants(disk: &'a Disk) -> Self {
        let quadrant = disk.largest_in_quadrant();
        let (before, after) = (|| [-&quadrant, IBig::ZERO], || [IBig::ZERO, quadrant.clone()]);
        let four = [[before(), after()], [after(), after()], [before(), before()], [after(), before()]];
        let half: IBig = disk.largest_above(&quadrant) / 2;
        Self::new(disk, four, [[-&half, half.clone()], [quadrant.clone(), &quadrant + half * 2]])
    }

    fn new(disk: &'a Disk, four: [[[IBig; 2]; 2]; 4], [x, y]: [[IBig; 2]; 2]) -> Self {
        let mut containers = Vec::from(four.map(|[x, y]| Container { role: Role::Single, x, y }));
        let toward_centre = |(index, container): (usize, &Container)| {
            let (from_right, from_top) = (container.x[1] <= IBig::ZERO, container.y[1] <= IBig::ZERO);
            Shelves::new(index, container, Layout { vertical: false, from_right, from_top })
        };
        let singles = containers.iter().enumerate().rev().map(toward_centre).collect();
        let shelved = Container { role: Role::Shelved, x, y };
        let rest = Shelves::new(containers.len(), &shelved, Layout::default());
        containers.push(shelved);
        Self { disk, containers, singles, rest }
    }
}

impl Step for FourAndShelves<'_> {
    fn place(&mut self, side: &IBig) -> Option<Spot> {
        let spot = self.singles.last_mut().unwrap_or(&mut self.rest).place(self.disk, side)?;
        self.singles.pop();
        Some(spot)
    }

    fn into_containers(self: Box<Self>) -> Vec<Container> {
        self.containers
    }
}
