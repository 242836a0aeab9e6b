//! The codes that a source gives to the characters of its texts.

use std::rc::Rc;

/// `None` while each character has its own code. A copy shares the codes until one is changed.
#[derive(Clone, Default)]
pub(crate) struct CharacterTable(Option<Rc<[u32; 256]>>);

impl CharacterTable {
    pub fn is_ascii(&self) -> bool {
        self.0.is_none()
    }

    pub fn code_of(&self, character: u8) -> i64 {
        self.0.as_ref().map_or(character.into(), |codes| codes[usize::from(character)].into())
    }

    pub fn set_code(&mut self, character: u8, code: u32) {
        let codes = self.0.get_or_insert_with(|| Rc::new(std::array::from_fn(|own| own as u32)));
        Rc::make_mut(codes)[usize::from(character)] = code;
    }
}
