import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wetline.errors import InputError
from wetline.formats import text

WORDS = "forêt;21 °C\nmélèze;18 °C\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_gives_the_same_text(encoding, end):
    assert text.decode(WORDS.replace("\n", end).encode(encoding)) == WORDS


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Сосновка", "Лесной кордон"]),
        ("cp1253", ["Νέος Βουτζάς", "Πεντέλη"]),
        ("cp1255", ["עין הוד", "יער הכרמל"]),
        ("cp1256", ["تيزي وزو", "مدرسة القرية"]),
        ("cp874", ["เชียงใหม่", "ดอยสุเทพ"]),
        ("cp932", ["大船渡市", "あやおり小学校"]),
        ("cp949", ["울진군", "강릉 초등학교"]),
        ("gb18030", ["凉山州", "木里县小学"]),
        ("cp1252", ["Proença-a-Nova", "Mação", "Ærø", "Größe", "«É»", "°°°°"]),
    ],
)
def test_names_in_a_code_page_come_out_as_they_were_typed(encoding, names):
    table = "name,lat,lon\n" + "".join(f"{name},45.1,23.2\n" for name in names)
    assert text.decode(table.encode(encoding)) == table


def test_one_stray_byte_does_not_garble_the_rest():
    assert text.decode(WORDS.encode() + b"\xe9").startswith(WORDS)


def test_names_fold_together():
    assert text.fold(" Ｇrid_Válue ") == "gridvalue"


@given(st.binary())
def test_any_bytes_are_read_or_refused(data):
    with contextlib.suppress(InputError):
        assert not set(text.decode(data)) & {"\r", "\0"}


def test_a_binary_file_is_refused():
    with pytest.raises(InputError, match=r"map\.tif: this is not a text file"):
        text.decode(bytes(range(256)), "map.tif")


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        text.read_text(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="not a file"):
        text.read_text(tmp_path)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(text.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit is 100 MB"):
        text.read_text(tmp_path / "huge.csv")
