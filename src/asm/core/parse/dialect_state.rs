//! Room for what a dialect remembers from one line to the next, which the parser holds without knowing its types.

use std::any::{Any, TypeId};

/// At most one value of each type. A dialect has few, so a list is faster than a map.
#[derive(Default)]
pub(super) struct DialectState(Vec<(TypeId, Box<dyn Any>)>);

impl DialectState {
    #[inline]
    pub fn get<T: Any + Default>(&mut self) -> &mut T {
        let index = self.0.iter().position(|(id, _)| *id == TypeId::of::<T>()).unwrap_or_else(|| self.add::<T>());
        self.0[index].1.downcast_mut().expect("each value is stored with its type")
    }

    #[cold]
    fn add<T: Any + Default>(&mut self) -> usize {
        self.0.push((TypeId::of::<T>(), Box::new(T::default())));
        self.0.len() - 1
    }
}
